% A long conjunction, whose late parts are needed.
fof(table, axiom, ? [K] : (f(a) = b & f(b) = c & f(c) = d & f(d) = e & f(e) = g & f(g) = h & f(h) = i
    & f(i) = j & f(j) = K & f(K) = l & f(l) = m & f(m) = n & f(n) = a)).
fof(round, conjecture, f(f(f(f(f(f(f(h))))))) = a).
