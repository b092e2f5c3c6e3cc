% A stable matching, with predicates for who would rather have whom.
{ match(M,1..n) } = 1 :- M = 1..n.
:- match(M1,W), match(M2,W), M1 != M2.
he_prefers(M,W) :- match(M,Wife), his(M,W,A), his(M,Wife,B), A < B.
she_prefers(W,M) :- match(Husband,W), hers(W,M,A), hers(W,Husband,B), A < B.
:- he_prefers(M,W), she_prefers(W,M).
#show match/2.
