# A group in which squaring is a homomorphism is commutative.
# Status: Theorem
theory: group
squares: (xy)² = x²y²
goal: xy = yx
