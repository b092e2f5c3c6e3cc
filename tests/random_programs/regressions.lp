% A conditional head that a fact satisfies, where clingo 5.8 finds no answer set.
lit(hall).
current :- lit(Room).
lit(Room) : lit(Room) :- current.

% A negative weight does not count in #sum+ in a head, though clingo 5.8 counts it.
d(-2;1).
#sum+ { U : p(U) : d(U) } >= 1.

% An edge from a node to itself is a cycle, though clingo 5.8 misses this one.
{ p(1,2) }.
1 = { q }.
#edge (X,X) : p(X,_), q.
