cnf(a,axiom,f(X,e)=X).
cnf(1,negated_conjecture,(~p(X)|'a b'!="c")).
