theory: monoid
G = ⟨a, s1 | a^2,
 (a s1)^3 = a⟩
