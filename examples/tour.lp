% The shortest round trip through every town.
%
%   gasp examples/tour.lp               prints better and better tours, and proves the last one optimal
road(a,b,4). road(a,c,9). road(a,d,3). road(a,e,7). road(b,c,5).
road(b,d,8). road(b,e,6). road(c,d,7). road(c,e,2). road(d,e,9).
link(X,Y,D; Y,X,D) :- road(X,Y,D).
town(X) :- link(X,_,_).

% Leave each town once, and enter it once.
1 { next(X,Y) : link(X,Y,_) } 1 :- town(X).
:- town(Y), #count { X : next(X,Y) } != 1.

% A separate loop cannot make its own towns reached: an answer set holds only what is derived from the facts.
reached(Y) :- next(a,Y).
reached(Y) :- reached(X), next(X,Y).
:- town(X), not reached(X).

#minimize { D,X : next(X,Y), link(X,Y,D) }.
#show next/2.
