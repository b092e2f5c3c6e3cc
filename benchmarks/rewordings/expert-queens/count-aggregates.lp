% N queens with #count, and a free choice whose bounds are constraints.
line(1..n).
{ queen(R,C) } :- line(R), line(C).
:- line(R), #count { C : queen(R,C) } != 1.
:- line(C), #count { R : queen(R,C) } != 1.
:- D = 2..2*n, #count { R : queen(R,D-R), line(R) } > 1.
:- D = 1-n..n-1, #count { R : queen(R,R-D), line(R) } > 1.
#show queen/2.
