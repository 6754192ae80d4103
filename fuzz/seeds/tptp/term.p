f(X,'a') = g(Y)
