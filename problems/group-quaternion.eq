# The quaternion group, of order 8.
<a, b | a² = b², b⁻¹ab = a⁻¹>
