fof(a,axiom,![X]:(p(X)<=>?[Y]:(q(X,Y)<~>~r))).%c
fof(g,conjecture,(a=b&$true)=>$distinct(a,c)).
