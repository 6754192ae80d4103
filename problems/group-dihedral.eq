# The 8 symmetries of a square, from a quarter turn r and a reflection s.
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: i(x) * x = e
turn: r * r * r * r = e
reflection: s * s = e
conjugate: s * r * s = i(r)
