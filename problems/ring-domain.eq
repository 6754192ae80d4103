# Without zero divisors, 1 has no square roots but the two that one expects. The proof has cases.
# Status: Theorem
theory: commutative ring
no zero divisors: xy = 0 => x = 0 or y = 0
goal: x² = 1 => x = 1 or x = -1
