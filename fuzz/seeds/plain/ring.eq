theory: commutative ring
∀a (3a - 2*x = 5)
if xy = 0 then x = 0 | y = 0
