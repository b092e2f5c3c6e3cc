% Keep three edges or more at each node and no triangle, guessed with negation.
node(1..n).
keep(X,Y) :- edge(X,Y), not drop(X,Y).
drop(X,Y) :- edge(X,Y), not keep(X,Y).
:- keep(X,Y), keep(Y,Z), keep(X,Z).
:- node(X), not 3 { keep(X,Y); keep(Y,X) }.
#show keep/2.
