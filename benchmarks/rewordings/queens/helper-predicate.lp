% N queens on function terms, with a predicate for an attack.
{ at(row(R),column(1..n)) } = 1 :- R = 1..n.
attacks(R1,R2) :- at(row(R1),C), at(row(R2),C), R1 < R2.
attacks(R1,R2) :- at(row(R1),column(C1)), at(row(R2),column(C2)), R1 < R2, R1 + C1 = R2 + C2.
attacks(R1,R2) :- at(row(R1),column(C1)), at(row(R2),column(C2)), R1 < R2, R1 - C1 = R2 - C2.
:- attacks(_,_).
#show.
#show queen(R,C) : at(row(R),column(C)).
