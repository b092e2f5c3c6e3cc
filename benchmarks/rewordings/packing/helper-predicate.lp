% Place squares without overlap, with a predicate for overlap along one axis.
axis(across; down).
{ at(A,S,0..n-D) } = 1 :- square(S,D), axis(A).
overlap(A,S1,S2) :- square(S1,D1), square(S2,D2), S1 < S2, at(A,S1,P1), at(A,S2,P2), P1 < P2 + D2, P2 < P1 + D1.
:- overlap(across,S1,S2), overlap(down,S1,S2).
#show.
#show x(S,X) : at(across,S,X).
#show y(S,Y) : at(down,S,Y).
