# A long evaluation, whose certificate leaves terms out.
plus(0, y) = y
plus(s(x), y) = s(plus(x, y))
times(0, y) = 0
times(s(x), y) = plus(y, times(x, y))
six = s(s(s(s(s(s(0))))))
goal: times(six, plus(six, six)) = times(plus(six, six), six)
