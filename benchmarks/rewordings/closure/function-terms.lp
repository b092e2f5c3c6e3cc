% Transitive closure of a chain whose nodes are function terms, recursive on the left.
p(node(X),node(X+1)) :- X = 1..n-1.
h(X,Y) :- p(X,Y).
h(X,Z) :- h(X,Y), p(Y,Z).
#show.
#show far(X) : h(node(X),node(n)).
