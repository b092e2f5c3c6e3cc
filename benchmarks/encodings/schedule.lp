% Each job has a slot to itself, some jobs precede others, and a wish that is not granted costs its weight.
job(1..n).
slot(1..2*n).
1 { at(J,T) : slot(T) } 1 :- job(J).
:- at(J1,T), at(J2,T), J1 < J2.
:- before(J1,J2), at(J1,T1), at(J2,T2), T1 >= T2.
#minimize { W,J : wish(J,T,W), not at(J,T) }.
#show at/2.
