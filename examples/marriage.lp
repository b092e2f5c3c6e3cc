% Stable marriage: pair everyone so that no two people would both rather have each other.
%
%   gasp examples/marriage.lp -n 0      the three stable matchings

% rank(P,Q,N): Q is the Nth choice of P.
rank(abe,xia,1). rank(abe,yas,2). rank(abe,zoe,3).
rank(bob,yas,1). rank(bob,zoe,2). rank(bob,xia,3).
rank(cal,zoe,1). rank(cal,xia,2). rank(cal,yas,3).
rank(xia,bob,1). rank(xia,cal,2). rank(xia,abe,3).
rank(yas,cal,1). rank(yas,abe,2). rank(yas,bob,3).
rank(zoe,abe,1). rank(zoe,bob,2). rank(zoe,cal,3).
man(abe; bob; cal).
woman(xia; yas; zoe).

1 { married(M,W) : woman(W) } 1 :- man(M).
:- married(M1,W), married(M2,W), M1 < M2.

spouse(M,W; W,M) :- married(M,W).
prefers(P,Q) :- spouse(P,S), rank(P,Q,A), rank(P,S,B), A < B.
:- prefers(P,Q), prefers(Q,P).

#show married/2.
