# Not every group is commutative. The least counterexample has six elements.
# Status: CounterSatisfiable
assoc: (x * y) * z = x * (y * z)
identity: x * e = x
inverse: x * i(x) = e
goal: x * y = y * x
