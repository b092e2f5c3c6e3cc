% A one-to-one function that avoids the pairs of a table, guessed with negation.
domain(1..n).
range(1..n).
hate(X,Y) :- domain(X), range(Y), (X+Y) \ 3 = 0.
assignment(X,Y) :- domain(X), range(Y), not other(X,Y).
other(X,Y) :- domain(X), range(Y), not assignment(X,Y).
:- domain(X), not assignment(X,_).
:- assignment(X,Y1), assignment(X,Y2), Y1 != Y2.
:- assignment(X1,Y), assignment(X2,Y), X1 != X2.
:- assignment(X,Y), hate(X,Y).
#show assignment/2.
