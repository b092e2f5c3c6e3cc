% Place n queens on an n by n board so that none attacks another.
%
%   gasp examples/queens.lp -n 0        all 92 solutions
%   gasp examples/queens.lp -c n=500    a board whose grounding has over 100 million constraints
#const n = 8.
line(1..n).

% Guess: each row has exactly one queen.
1 { queen(R,C) : line(C) } 1 :- line(R).

% Check: no two queens share a column or a diagonal.
:- queen(R1,C), queen(R2,C), R1 < R2.
:- queen(R1,C1), queen(R2,C2), R1 < R2, R2 - R1 = |C2 - C1|.

#show queen/2.
