% Towers of Hanoi, with no bound on the length of the plan: a step is added until the goal can be met.
%
%   gasp examples/hanoi.lp -c n=4
#include <incmode>.
#const n = 3.

#program base.
disk(1..n).
peg(a; b; c).
on(D,a,0) :- disk(D).

#program step(t).
1 { move(D,P,t) : disk(D), peg(P) } 1.
on(D,P,t) :- move(D,P,t).
on(D,P,t) :- on(D,P,t-1), not move(D,_,t).

% Disk 1 is the smallest. No smaller disk lies on the peg that a disk leaves, or on the one that it goes to.
:- move(D,_,t), on(D,P,t-1), on(E,P,t-1), E < D.
:- move(D,P,t), on(E,P,t-1), E <= D.

#program check(t).
:- query(t), disk(D), not on(D,c,t).

#show move/3.
