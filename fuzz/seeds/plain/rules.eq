f(x, s(y)) -> s(f(x, y))
(x -> y) -> x = x
