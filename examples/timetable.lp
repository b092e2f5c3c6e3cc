% A timetable that cannot be met. `--explain` names the rules that conflict, and leaves out the others.
%
%   gasp examples/timetable.lp --explain
course(logic; algebra; physics; drawing).
day(mon; tue).
teaches(ada,logic). teaches(ada,algebra).

1 { on(C,D) : day(D) } 1 :- course(C).

% Nobody teaches twice in a day, and a day has two courses at most.
:- teaches(P,C1), teaches(P,C2), C1 < C2, on(C1,D), on(C2,D).
:- day(D), #count { C : on(C,D) } > 2.

% Ada is away on Monday, and the studio is shut on Tuesday.
:- teaches(ada,C), on(C,mon).
:- on(drawing,tue).

#show on/2.
