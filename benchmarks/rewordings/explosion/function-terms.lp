% One item is picked, and a word of six is built from two halves.
item(i(1..n)).
{ picked(X) } :- item(X).
clash :- picked(X), picked(Y), X < Y.
:- clash.
half((A,B,C)) :- picked(A), picked(B), picked(C).
whole(L,R) :- half(L), half(R).
spoken :- whole((i(A),_,_),(_,_,i(F))), A + F > n.
:- not spoken.
#show.
#show word(A,B,C,D,E,F) : whole((i(A),i(B),i(C)),(i(D),i(E),i(F))).
