# So many symbols that the chains are written as terms.
(x + y) + z = x + (y + z)
x + y = y + x
f(x, y, z) = y
goal: f(a, c1 + c2 + c3 + c4 + c5 + c6 + c7 + c8 + c9 + c10 + c11 + c12 + c13 + c14 + c15 +
    c16 + c17 + c18 + c19 + c20 + c21 + c22 + c23 + c24 + c25 + c26 + c27 + c28 + c29 + c30 +
    c31 + c32 + c33 + c34 + c35 + c36 + c37 + c38 + c39 + c40 + c41 + c42 + c43 + c44 + c45 +
    c46 + c47 + c48 + c49 + c50 + c51 + c52 + c53 + c54 + c55 + c56 + c57 + c58 + c59 + c60, b) =
    c27 + c60 + c24 + c10 + c3 + c6 + c19 + c44 + c48 + c23 + c58 + c26 + c20 + c11 + c4 +
    c12 + c30 + c38 + c16 + c36 + c53 + c54 + c41 + c46 + c35 + c22 + c13 + c51 + c59 + c34 +
    c40 + c33 + c43 + c21 + c45 + c15 + c18 + c50 + c1 + c39 + c28 + c47 + c2 + c57 + c7 +
    c14 + c25 + c42 + c31 + c29 + c56 + c32 + c8 + c17 + c5 + c49 + c52 + c55 + c37 + c9
