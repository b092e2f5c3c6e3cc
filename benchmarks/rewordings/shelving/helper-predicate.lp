% Things go on shelves in order, all function terms, with predicates for what is wrong.
thing(t(1..n)).
shelf(s(1..n/4)).
owner(t(T),p((T-1)/10)) :- thing(t(T)).
{ put(T,S) : shelf(S) } = 1 :- thing(T).
holds(S,P) :- put(T,S), owner(T,P).
crowded(S) :- shelf(S), #count { T : put(T,S) } >= 6.
mixed(S) :- holds(S,P1), holds(S,P2), P1 != P2.
misplaced(T1) :- put(T1,S1), put(T2,S2), T1 < T2, S1 > S2.
:- crowded(S).
:- mixed(S).
:- misplaced(T).
#show.
#show on(T,S) : put(t(T),s(S)).
