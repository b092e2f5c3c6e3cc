% A chain of function terms that runs up or down, by a choice rule.
1 { up; down } 1.
link(node(X),node(X+1)) :- X = 1..n-1.
p(X,Y) :- link(X,Y), up.
p(Y,X) :- link(X,Y), down.
h(X,Y) :- p(X,Y).
h(X,Z) :- h(X,Y), h(Y,Z).
#show up/0.
#show down/0.
#show far(X) : h(node(X),node(n)).
#show far(X) : h(node(X),node(1)).
