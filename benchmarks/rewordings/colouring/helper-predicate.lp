% Graph colouring with function terms for colours, and a predicate for a clash.
{ paint(X,shade(1..k)) } = 1 :- X = 1..n.
clash(X,Y) :- edge(X,Y), paint(X,C), paint(Y,D), C = D.
:- clash(X,Y).
#show.
#show colour(X,C) : paint(X,shade(C)).
