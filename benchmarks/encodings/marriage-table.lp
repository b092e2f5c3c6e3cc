% A function that avoids the pairs of a table.
domain(1..n).
range(1..n).
hate(X,Y) :- domain(X), range(Y), (X+Y) \ 3 = 0.
1 { assignment(X,Y) : range(Y) } 1 :- domain(X).
:- domain(X), range(Y), hate(X,Y), assignment(X,Y).
#show assignment/2.
