% Sum-free parts of 1..n, guessed with negation.
number(1..n).
part(1..k).
in(X,P) :- number(X), part(P), not elsewhere(X,P).
elsewhere(X,P) :- in(X,Q), part(P), P != Q.
:- in(X,P), in(Y,P), in(Z,P), Z = X + Y.
#show in/2.
