% A cyclic body with sparse solutions. Which accounts pass money round a ring in eight days, at one payment a day?
% Each of n accounts pays six others a day, always at the next of three banks, so eight payments do not lead home.
%
% Every account pays and is paid on every day, so arc consistency removes nothing. Singleton arc consistency follows
% one account at a time round the ring, as a set of accounts for each day, and rules it out without listing its paths.
%
%   gasp examples/rings.lp --stats
%   gasp examples/rings.lp --consistency=ac    too weak
#const n = 300.
account(0..n-1).

% The bank of account A is A \ 3.
pays(Day, A, B) :- Day = 1..8, account(A), K = 1..6, B = (A/3*(2*K+5) + Day*K) \ (n/3) * 3 + (A+1) \ 3.
pays(1..8, ann, bob).
pays(1..8, bob, ann).

ring(A,B,C,D,E,F,G,H) :-
    pays(1,A,B), pays(2,B,C), pays(3,C,D), pays(4,D,E), pays(5,E,F), pays(6,F,G), pays(7,G,H), pays(8,H,A).

#show ring/8.
