% An associative operation in which both equations a * x = b and y * a = b can always be solved
% has a right identity.
% Status : Theorem
fof(assoc, axiom, ![X, Y, Z]: times(times(X, Y), Z) = times(X, times(Y, Z))).
fof(right_solution, axiom, ![A, B]: ?[X]: times(A, X) = B).
fof(left_solution, axiom, ![A, B]: ?[Y]: times(Y, A) = B).
fof(right_identity, conjecture, ?[E]: ![X]: times(X, E) = X).
