# An injection need not be a surjection. Every counterexample is infinite, so only saturation
# can show it.
# Status: CounterSatisfiable
left_inverse: pred(succ(x)) = x
goal: succ(pred(x)) = x
