% Walk from 0 to exactly n in strides of 3 and 5.
% No rule bounds the time or the place, so the grounding is infinite and a grounder never finishes.
% Every answer set is finite, though, and gasp grounds only what its search reaches.
%
%   gasp examples/strides.lp -n 0
%   gasp examples/strides.lp -c n=1001
#const n = 19.
at(0,0).
arrived(T) :- at(T,n).

1 { stride(T,3); stride(T,5) } 1 :- at(T,_), not arrived(T).
at(T+1,P+D) :- at(T,P), stride(T,D).
:- at(_,P), P > n.

#show stride/2.
