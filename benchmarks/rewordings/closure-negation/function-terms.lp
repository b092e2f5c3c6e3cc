% Transitive closure of a chain of function terms, less its direct links.
p(node(X),node(X+1)) :- X = 1..n-1.
h(X,Y) :- p(X,Y).
h(X,Z) :- h(X,Y), p(Y,Z).
r(X,Y) :- h(X,Y), not p(X,Y).
#show.
#show far(X) : r(node(X),node(n)).
