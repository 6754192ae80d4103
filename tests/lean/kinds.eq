# Conditions, witnesses, cases, a goal that cites another, and a counterexample.
(x * y) * z = x * (y * z)
x * z = y * z => x = y
e * e = e
c = a or c = e
goal unit: x * e = x
goal: exists y. a * y = a
goal: b * c = b * a or b * c = b
goal: x * y = x => y * e = e * e or x * (y * y) = x
goal commutes: x * y = y * x
goal: (x * e) * e = x & e * e = e
