# In a lattice, each distributive law implies the other.
# Status: Theorem
meet_assoc: (x ∧ y) ∧ z = x ∧ (y ∧ z)
join_assoc: (x ∨ y) ∨ z = x ∨ (y ∨ z)
meet_comm: x ∧ y = y ∧ x
join_comm: x ∨ y = y ∨ x
meet_absorb: x ∧ (x ∨ y) = x
join_absorb: x ∨ (x ∧ y) = x
distrib: x ∧ (y ∨ z) = (x ∧ y) ∨ (x ∧ z)
goal: x ∨ (y ∧ z) = (x ∨ y) ∧ (x ∨ z)
