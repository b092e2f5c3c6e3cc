% A stable matching, guessed with negation.
person(1..n).
match(M,W) :- person(M), person(W), not apart(M,W).
apart(M,W) :- person(M), person(W), not match(M,W).
:- person(M), not match(M,_).
:- match(M,W1), match(M,W2), W1 < W2.
:- match(M1,W), match(M2,W), M1 < M2.
:- match(M,W1), match(M1,W), his(M,W,A), his(M,W1,A1), A < A1, hers(W,M,B), hers(W,M1,B1), B < B1.
#show match/2.
