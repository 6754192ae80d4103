# The fundamental group of the Klein bottle, which is infinite.
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: i(x) * x = e
glue: a * b * i(a) = i(b)
