# Skolem functions, in an axiom and in a goal, and an equivalence.
theory: monoid
inverse: forall x: exists y: yx = 1
goal cancel: xy = xz <=> y = z
goal: forall x: exists y: xy = 1
goal: exists u: forall x: xu = x
