# Huntington's postulates of 1904 do not state that complement is an involution, but imply it.
# Status: Theorem
plus_comm: x + y = y + x
times_comm: x * y = y * x
zero: x + 0 = x
one: x * 1 = x
times_distrib: x * (y + z) = x * y + x * z
plus_distrib: x + y * z = (x + y) * (x + z)
excluded_middle: x + x' = 1
contradiction: x * x' = 0
goal: (x')' = x
