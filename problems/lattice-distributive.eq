# In a lattice, each distributive law implies the other.
# Status: Theorem
theory: lattice
distributivity: x ∧ (y ∨ z) = (x ∧ y) ∨ (x ∧ z)
goal: x ∨ (y ∧ z) = (x ∨ y) ∧ (x ∨ z)
