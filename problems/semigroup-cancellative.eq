# In a semigroup with cancellation on the right, an idempotent is a right identity.
# Status: Theorem
assoc: (x * y) * z = x * (y * z)
cancel: x * z = y * z => x = y
idempotent: e * e = e
goal: x * e = x
