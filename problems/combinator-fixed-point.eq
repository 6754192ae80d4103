# With the combinators B and M, every f has a fixed point. The proof finds one.
# Status: Theorem
bluebird: b * x * y * z = x * (y * z)
mockingbird: m * x = x * x
goal: exists y. f * y = y
