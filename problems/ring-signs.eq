# In a ring, minus times minus is plus.
# Status: Theorem
theory: ring
goal: (-x)(-y) = xy
