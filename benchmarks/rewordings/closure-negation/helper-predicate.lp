% Transitive closure of a chain, less its direct links, which a predicate of their own names.
node(1..n).
p(X,X+1) :- node(X), node(X+1).
h(X,Y) :- p(X,Y).
h(X,Z) :- p(X,Y), h(Y,Z).
direct(X,Y) :- h(X,Y), p(X,Y).
r(X,Y) :- h(X,Y), not direct(X,Y).
:- r(X,X).
far(X) :- r(X,n).
#show far/1.
