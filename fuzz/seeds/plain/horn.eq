vars: a b
a ∧ b = a & (a & b) = c =>
 a != b
goal g: (a = b <=> b = "a")
