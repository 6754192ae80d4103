cnf(a, axiom, X ++ -Y⁻¹ = k @ X & p(X ∧ Y) => X * Y + Z = (F ∘ G)).
tff(b, axiom, ![X: $i]: X - a = b).
