# In a semigroup with cancellation on the right, an idempotent is a right identity.
# Status: Theorem
theory: semigroup
cancel: xz = yz => x = y
idempotent: ee = e
goal: xe = x
