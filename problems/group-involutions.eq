# If each element of a group is its own inverse, the group is commutative.
# Status: Theorem
theory: group
square: x² = 1
goal: xy = yx
