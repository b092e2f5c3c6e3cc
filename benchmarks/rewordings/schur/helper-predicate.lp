% Sum-free parts of 1..n, named by function terms, with a predicate for the sums in a part.
{ put(X,box(1..k)) } = 1 :- X = 1..n.
sum(X+Y,B) :- put(X,B), put(Y,B), X <= Y, X + Y <= n.
:- sum(Z,B), put(Z,B).
#show.
#show in(X,P) : put(X,box(P)).
