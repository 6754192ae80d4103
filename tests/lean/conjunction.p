% A long conjunction, whose late parts are needed.
fof(table, axiom, ? [K] : (f(c1) = c2 & f(c2) = c3 & f(c3) = c4 & f(c4) = c5 & f(c5) = c6
    & f(c6) = c7 & f(c7) = c8 & f(c8) = c9 & f(c9) = c10 & f(c10) = c11
    & f(c11) = c12 & f(c12) = c13 & f(c13) = c14 & f(c14) = c15 & f(c15) = c16
    & f(c16) = c17 & f(c17) = c18 & f(c18) = c19 & f(c19) = c20 & f(c20) = c21
    & f(c21) = c22 & f(c22) = c23 & f(c23) = c24 & f(c24) = c25 & f(c25) = c26
    & f(c26) = c27 & f(c27) = c28 & f(c28) = c29 & f(c29) = c30 & f(c30) = c31
    & f(c31) = K & f(K) = c33 & f(c33) = c1)).
fof(round, conjecture, f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(c15)))))))))))))))))))) = c2).
