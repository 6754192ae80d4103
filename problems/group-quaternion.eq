# The quaternion group, of order 8.
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: i(x) * x = e
squares: a * a = b * b
conjugate: i(b) * a * b = i(a)
