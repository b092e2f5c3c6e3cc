% Graph colouring, guessed with negation.
node(1..n).
shade(1..k).
colour(X,C) :- node(X), shade(C), not other(X,C).
other(X,C) :- colour(X,D), shade(C), C != D.
:- edge(X,Y), colour(X,C), colour(Y,C).
#show colour/2.
