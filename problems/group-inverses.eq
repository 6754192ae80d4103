# Three facts about inverses, from the left-handed axioms alone. Each goal gets its own answer.
# Status: Theorem
assoc: (x · y) · z = x · (y · z)
identity: e · x = x
inverse: x⁻¹ · x = e
goal: x · x⁻¹ = e
goal: (x⁻¹)⁻¹ = x
goal: (x · y)⁻¹ = y⁻¹ · x⁻¹
