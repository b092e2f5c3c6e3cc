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

% A choice under an aggregate assignment is open for every value.
{ a(1..2) }.
{ b(1..2) } :- N = #sum { X : a(X) }.

% An even loop on top of an aggregate assignment has both its answers.
{ a(1..3) }.
n(N) :- N = #count { X : a(X) }.
b :- n(N), not c.
c :- n(N), not b.

% A choice whose head is true before its instance is made.
d(-1;0;1).
e(1,0).
{ p(U) : d(U) } >= 3.
3 < { q(U,1) : d(U), not p(-U); q(0,U) : p(U); q(U,V) : e(U,V) }.

% A decided sum may be negative.
e(-2).
p(N) :- N = #sum { Y : e(Y) }.
q(N+1) :- p(N).

% A value that is named late may depend on an atom that was closed before.
d(a; b; c).
{ p(X) } :- d(X).
:- p(X), p(Y), X != Y.
q(X,Y) :- p(X), p(Y).
{ r(X) : not q(b,_) } != 1 :- p(X).

% A choice under a value that is named late is open.
d(1; 2).
{ p(X) } :- d(X).
:- p(X), p(Y), X < Y.
q(X,Y) :- p(X), p(Y).
{ r } != 3 :- q(X,X).
