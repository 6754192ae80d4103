% Groups in which every element is its own inverse are commutative.
% Status : Unsatisfiable
cnf(assoc, axiom, '*'('*'(X, Y), Z) = '*'(X, '*'(Y, Z))).
cnf(identity, axiom, '*'(X, e) = X).
cnf(inverse, axiom, '*'(X, i(X)) = e).
cnf(square, axiom, '*'(X, X) = e).
cnf(goal, negated_conjecture, '*'(a, b) != '*'(b, a)).
