% A case with a variable of its own, and distinct objects.
fof(either, axiom, (![X]: f(X) = "a") | (![Y]: f(Y) = "b")).
fof(goal, conjecture, f(c) != "c" & ?[X]: (drinks(X) => ![Y]: drinks(Y))).
