# Lean's keywords and names, and what would end its quotes and comments.
end: fun("a -/ b", "» #eval 1") = theorem
calc: theorem = Type
congrArg: rfl(x, t) = Eq(x)
conclusion_1: Or(x) = "α"
goal: fun("a -/ b", "» #eval 1") = Type
goal id: rfl(Or(a), t) = Eq("α")
goal id: Or(b) = Or(c)
goal congrArg: f(Or(b)) = f(Or(c))
goal rfl: a = a
goal by: True = False
