% Its proof has each kind of step: a denial, Skolem symbols, a condition, a predicate.
fof(preimage, axiom, ![Y]: ?[X]: f(X) = Y).
fof(cancel, axiom, ![X, Y]: (g(f(X)) = g(f(Y)) => f(X) = f(Y))).
fof(goal, conjecture, ![A, B]: ((g(A) = g(B) & p(A)) => p(B))).
