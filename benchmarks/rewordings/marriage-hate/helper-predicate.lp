% A one-to-one function that avoids the pairs of a table, between function terms, with predicates for what is wrong.
man(m(1..n)).
woman(w(1..n)).
hate(m(X),w(Y)) :- man(m(X)), woman(w(Y)), (X+Y) \ 3 = 0.
{ wife(M,W) : woman(W) } = 1 :- man(M).
unhappy(M) :- wife(M,W), hate(M,W).
shared(W) :- wife(M1,W), wife(M2,W), M1 != M2.
:- unhappy(M).
:- shared(W).
#show.
#show assignment(X,Y) : wife(m(X),w(Y)).
