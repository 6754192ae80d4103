% Sorts, predicates, every connective, and a sort without a constant.
tff(n, type, nat: $tType).
tff(c, type, colour: $tType).
tff(z, type, zero: nat).
tff(s, type, succ: nat > nat).
tff(e, type, even: nat > $o).
tff(o, type, odd: nat > $o).
tff(p, type, has: (nat * colour) > $o).
tff(base, axiom, ~(even(zero) ~| $false)).
tff(up, axiom, ![N: nat]: (odd(succ(N)) <= even(N))).
tff(on, axiom, ![N: nat, C: colour]: ((odd(N) & has(N, C)) ~& odd(succ(N)))).
tff(either, axiom, ![N: nat]: (even(N) <~> odd(N))).
tff(painted, axiom, ![N: nat, C: colour]: has(N, C)).
tff(four, conjecture, even(succ(succ(succ(succ(zero)))))).
tff(some, conjecture, ?[N: nat]: odd(N)).
