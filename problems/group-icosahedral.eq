# The 60 rotations of an icosahedron: the triangle group (2, 3, 5).
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: i(x) * x = e
edge: a * a = e
face: b * b * b = e
vertex: (a * b) * (a * b) * (a * b) * (a * b) * (a * b) = e
