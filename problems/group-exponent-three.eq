# In a group of exponent three, y commutes with the commutator of x and y.
# Status: Theorem
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: x' * x = e
cube: x * (x * x) = e
commutator: comm(x, y) = x' * (y' * (x * y))
goal: comm(comm(x, y), y) = e
