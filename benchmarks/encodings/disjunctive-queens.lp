% N queens, guessed square by square with a disjunction.
line(1..n).
queen(R,C); empty(R,C) :- line(R), line(C).
:- line(R), not 1 { queen(R,C) : line(C) } 1.
:- queen(R1,C), queen(R2,C), R1 < R2.
:- queen(R1,C1), queen(R2,C2), R1 < R2, R2 - R1 = |C2 - C1|.
#show queen/2.
