# Groups in which every element is its own inverse are commutative.
# Status: Theorem
assoc: (x * y) * z = x * (y * z)
identity: x * e = x
inverse: x * i(x) = e
square: x * x = e
goal: x * y = y * x
