# The fundamental group of the Klein bottle, which is infinite.
<a, b | aba⁻¹ = b⁻¹>
