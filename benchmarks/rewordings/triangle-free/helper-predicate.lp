% Keep three edges or more at each node and no triangle, with predicates for neighbours and triangles.
node(1..n).
{ keep(X,Y) : edge(X,Y) }.
near(X,Y) :- keep(X,Y).
near(Y,X) :- keep(X,Y).
triangle(X,Y,Z) :- near(X,Y), near(Y,Z), near(Z,X), X < Y, Y < Z.
:- triangle(_,_,_).
:- node(X), #count { Y : near(X,Y) } < 3.
#show keep/2.
