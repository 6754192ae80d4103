% The combinators S and K can express the identity.
% Status : Theorem
fof(s, axiom, ![X, Y, Z]: ap(ap(ap(s, X), Y), Z) = ap(ap(X, Z), ap(Y, Z))).
fof(k, axiom, ![X, Y]: ap(ap(k, X), Y) = X).
fof(identity, conjecture, ?[I]: ![X]: ap(I, X) = X).
