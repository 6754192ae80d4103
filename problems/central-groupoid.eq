# Central groupoids need not be idempotent.
# Status: CounterSatisfiable
central: (x * y) * (y * z) = y
goal: x * x = x
