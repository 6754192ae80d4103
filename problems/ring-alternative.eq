# A ring with the two alternative laws, in place of associativity, obeys a Moufang identity.
# Status: Theorem
plus_assoc: (x + y) + z = x + (y + z)
plus_comm: x + y = y + x
zero: x + 0 = x
minus: x + -x = 0
left_distrib: x * (y + z) = x * y + x * z
right_distrib: (x + y) * z = x * z + y * z
left_alternative: (x * x) * y = x * (x * y)
right_alternative: (x * y) * y = x * (y * y)
goal: ((z * x) * y) * x = z * (x * (y * x))
