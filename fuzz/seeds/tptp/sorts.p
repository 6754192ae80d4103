tff(s,type,s:$tType).tff(f,type,f:(s*$i)>s).tff(p,type,p:s>$o).
tff(a,axiom,![X:s,Y]:f(X,Y)=X).tcf(b,axiom,![X:s]:p(X)).
