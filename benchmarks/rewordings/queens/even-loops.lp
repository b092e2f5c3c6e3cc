% N queens, guessed with negation.
line(1..n).
queen(R,C) :- line(R), line(C), not empty(R,C).
empty(R,C) :- line(R), line(C), not queen(R,C).
filled(R) :- queen(R,C).
:- line(R), not filled(R).
:- queen(R,C1), queen(R,C2), C1 != C2.
:- queen(R1,C), queen(R2,C), R1 != R2.
:- queen(R1,C1), queen(R2,C2), R1 != R2, |R1 - R2| = |C1 - C2|.
#show queen/2.
