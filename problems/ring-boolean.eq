# A ring in which every element is its own square is commutative.
# Status: Theorem
theory: ring
idempotence: x² = x
goal: xy = yx
