# A case of Jacobson's theorem.
# Status: Theorem
theory: ring
x³ = x
goal: xy = yx
