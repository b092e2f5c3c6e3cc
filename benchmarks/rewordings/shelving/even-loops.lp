% Things go on shelves in order, guessed with negation.
thing(1..n).
shelf(1..n/4).
owner(T,(T-1)/10) :- thing(T).
on(T,S) :- thing(T), shelf(S), not off(T,S).
off(T,S) :- thing(T), shelf(S), not on(T,S).
:- thing(T), not on(T,_).
:- on(T,S1), on(T,S2), S1 < S2.
:- shelf(S), #count { T : on(T,S) } > 5.
:- on(T1,S1), on(T2,S2), T1 < T2, S1 > S2.
:- on(T1,S), on(T2,S), owner(T1,P1), owner(T2,P2), P1 != P2.
#show on/2.
