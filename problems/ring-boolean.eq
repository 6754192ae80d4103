# A ring in which every element is its own square is commutative.
# Status: Theorem
plus_assoc: (x + y) + z = x + (y + z)
plus_comm: x + y = y + x
zero: x + 0 = x
minus: x + -x = 0
times_assoc: (x * y) * z = x * (y * z)
left_distrib: x * (y + z) = x * y + x * z
right_distrib: (x + y) * z = x * z + y * z
idempotent: x * x = x
goal: x * y = y * x
