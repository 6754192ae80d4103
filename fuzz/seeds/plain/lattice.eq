theory: Boolean algebra
x ^ (y v z)' ≤ ¬x \/ 1 for all x
