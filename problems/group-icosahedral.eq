# The 60 rotations of an icosahedron: the triangle group (2, 3, 5).
<a, b | a^2, b^3, (ab)^5>
