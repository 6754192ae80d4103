# The 8 symmetries of a square, from a quarter turn r and a reflection s.
<r, s | r^4, s^2, srs = r^-1>
