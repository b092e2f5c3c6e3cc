% Remove one edge, guessed with negation, then find who still reaches whom.
cut(X,Y) :- edge(X,Y), not kept(X,Y).
kept(X,Y) :- edge(X,Y), not cut(X,Y).
:- cut(X,Y), cut(A,B), (X,Y) < (A,B).
:- not cut(_,_).
reach(X,Y) :- kept(X,Y).
reach(X,Z) :- reach(X,Y), kept(Y,Z).
#show cut/2.
#show from(Y) : reach(1,Y).
