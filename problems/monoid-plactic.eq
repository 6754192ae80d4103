# The plactic monoid on two letters, by Knuth's relations. Its elements are Young tableaux.
assoc: (x * y) * z = x * (y * z)
left_identity: e * x = x
right_identity: x * e = x
first: b * a * a = a * b * a
second: b * b * a = b * a * b
