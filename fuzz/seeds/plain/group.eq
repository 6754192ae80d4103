assoc: (x * y) * z = x * (y * z) # c
x + -x = 0
goal: exists y. x * y' = i(e)⁻¹
