% So many clauses that parts get names, and the theorem is stated over clauses.
fof(one, axiom, (a & b) | (c & b) | (d & b) | (e & b) | (f & b) | (g & b) | (h & b)).
fof(goal, conjecture, ~((~b & a) | (~b & c) | (~b & d) | (~b & e) | (~b & f) | (~b & g) | (~b & h))).
