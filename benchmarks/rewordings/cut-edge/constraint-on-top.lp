% Remove one edge, with a constraint that reads the closure: whoever node 1 reaches has an edge into them.
{ cut(X,Y) : edge(X,Y) } = 1.
kept(X,Y) :- edge(X,Y), not cut(X,Y).
reach(X,Y) :- kept(X,Y).
reach(X,Z) :- kept(X,Y), reach(Y,Z).
:- reach(1,Y), not kept(_,Y).
#show cut/2.
#show from(Y) : reach(1,Y).
