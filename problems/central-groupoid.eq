# Central groupoids need not be idempotent.
# Status: CounterSatisfiable
theory: magma
central: (xy)(yz) = y
goal: xx = x
