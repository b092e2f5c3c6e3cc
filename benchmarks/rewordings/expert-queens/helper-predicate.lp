% N queens, with a predicate for the diagonals that each queen covers.
{ queen(R,1..n) } = 1 :- R = 1..n.
{ queen(1..n,C) } = 1 :- C = 1..n.
covers(R,falling(R-C)) :- queen(R,C).
covers(R,rising(R+C)) :- queen(R,C).
diagonal(falling(1-n..n-1); rising(2..2*n)).
:- diagonal(D), 2 { covers(R,D) }.
#show queen/2.
