theory: group
constants: top
functions: d
(xy)^2 = x²y**2 = [x, y]^z d(a)⁻¹
goal: for all c, f(c top) = e or not c^{-2} = 1.
