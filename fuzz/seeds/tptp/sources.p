cnf(c,plain,a=b,inference(r,[status(thm)],[x:[bind(X,$fot(a))]]),[i]).
include('a.ax',[b,c]).
