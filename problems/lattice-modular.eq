# A modular lattice need not be distributive: the diamond, with five elements, is not.
# Status: CounterSatisfiable
theory: modular lattice
goal: x ∧ (y ∨ z) = (x ∧ y) ∨ (x ∧ z)
