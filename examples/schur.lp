% Split 1..n into k parts so that no part holds X, Y and X+Y.
% Three parts suffice up to 13, and four up to 44: these are Schur numbers.
%
%   gasp examples/schur.lp
%   gasp examples/schur.lp -c n=14      unsatisfiable
#const n = 13.
#const k = 3.
number(1..n).
part(1..k).

1 { in(X,P) : part(P) } 1 :- number(X).

% X and Y may be equal, so no part holds both a number and its double.
:- in(X,P), in(Y,P), in(X+Y,P), X <= Y.

#show in/2.
