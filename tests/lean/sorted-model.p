% A model with sorts, predicates and distinct objects.
tff(c, type, colour: $tType).
tff(p, type, paint: $i > colour).
tff(n, type, near: ($i * $i) > $o).
tff(apart, axiom, ![X: $i, Y: $i]: (near(X, Y) => paint(X) != paint(Y))).
tff(edge, axiom, near("a", "b") & ![X: $i]: ?[Y: $i]: near(X, Y)).
