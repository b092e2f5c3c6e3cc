% Transitive closure of a chain, from a domain predicate, with a check that it has no cycle.
node(1..n).
p(X,Y) :- node(X), node(Y), Y = X+1.
h(X,Y) :- p(X,Y).
h(X,Z) :- h(Y,Z), p(X,Y).
:- h(X,X).
far(X) :- h(X,n).
#show far/1.
