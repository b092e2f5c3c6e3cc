% Who controls whom: an aggregate inside a recursion.
% A company controls another if it holds over half of it, itself or through the companies that it controls.
%
%   gasp examples/companies.lp
owns(alpha,beta,60). owns(alpha,gamma,30). owns(beta,gamma,25).
owns(gamma,delta,51). owns(delta,beta,20).
company(X; Y) :- owns(X,Y,_).

controls(X,Y) :- company(X), company(Y), X != Y,
                 #sum { S,X : owns(X,Y,S); S,Z : controls(X,Z), owns(Z,Y,S) } > 50.

#show controls/2.
