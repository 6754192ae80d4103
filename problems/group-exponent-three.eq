# In a group of exponent three, y commutes with the commutator of x and y.
# Status: Theorem
theory: group
cube: x³ = 1
goal: [[x, y], y] = 1
