% Defaults and exceptions. `not` means "is not known", and `-` means "is known to be false".
%
%   gasp examples/birds.lp
%   gasp examples/birds.lp --why='flies(tweety)'
%   gasp examples/birds.lp --why='flies(pingu)'
bird(tweety).
penguin(pingu).

bird(X) :- penguin(X).
-flies(X) :- penguin(X).

% A bird flies unless it is known not to.
flies(X) :- bird(X), not -flies(X).

#show flies/1.
#show -flies/1.
