# The bicyclic monoid: words of brackets, where an opening p and a closing q cancel.
assoc: (x * y) * z = x * (y * z)
left_identity: e * x = x
right_identity: x * e = x
cancel: p * q = e
