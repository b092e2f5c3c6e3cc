% A chain that runs up or down, with constraints that need and forbid atoms of its closure.
{ up }.
{ down }.
p(X,X+1) :- up, X = 1..n-1.
p(X+1,X) :- down, X = 1..n-1.
h(X,Y) :- p(X,Y).
h(X,Z) :- h(X,Y), h(Y,Z).
:- h(X,X).
:- not h(1,n), not h(n,1).
#show up/0.
#show down/0.
#show far(X) : h(X,n).
#show far(X) : h(X,1).
