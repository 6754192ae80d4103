theory: ring
2x - 2'*x = 0
