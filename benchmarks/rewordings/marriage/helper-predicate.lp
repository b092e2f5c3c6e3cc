% A function that never maps upwards, between function terms, with a predicate for what is wrong.
man(m(1..n)).
woman(w(1..n)).
{ wife(M,W) : woman(W) } = 1 :- man(M).
upwards(X) :- wife(m(X),w(Y)), X < Y.
:- upwards(X).
#show.
#show assignment(X,Y) : wife(m(X),w(Y)).
