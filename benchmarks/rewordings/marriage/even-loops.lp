% A function that never maps upwards, guessed with negation.
domain(1..n).
range(1..n).
assignment(X,Y) :- domain(X), range(Y), not other(X,Y).
other(X,Y) :- domain(X), range(Y), not assignment(X,Y).
:- assignment(X,Y1), assignment(X,Y2), Y1 < Y2.
assigned(X) :- assignment(X,_).
:- domain(X), not assigned(X).
:- assignment(X,Y), X < Y.
#show assignment/2.
