# A modular lattice need not be distributive: the diamond, with five elements, is not.
# Status: CounterSatisfiable
meet_assoc: (x ∧ y) ∧ z = x ∧ (y ∧ z)
join_assoc: (x ∨ y) ∨ z = x ∨ (y ∨ z)
meet_comm: x ∧ y = y ∧ x
join_comm: x ∨ y = y ∨ x
meet_absorb: x ∧ (x ∨ y) = x
join_absorb: x ∨ (x ∧ y) = x
modular: (x ∧ z) ∨ (y ∧ z) = ((x ∧ z) ∨ y) ∧ z
goal: x ∧ (y ∨ z) = (x ∧ y) ∨ (x ∧ z)
