% One item is picked by a choice rule, yet n^6 atoms are possible.
item(1..n).
{ picked(X) : item(X) } 1.
word(A,B,C,D,E,F) :- picked(A), picked(B), picked(C), picked(D), picked(E), picked(F).
:- not word(_,_,_,_,_,_).
:- word(A,_,_,_,_,F), A + F <= n.
#show word/6.
