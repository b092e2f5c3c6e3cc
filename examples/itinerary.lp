% A long chain join. Which nine-day trips lead from a western town to an eastern one, at one flight a day?
% Each town has four flights a day within its own half. The halves are joined only by one small carrier.
%
% A join from either end follows millions of trips that stay in their half. The body is a chain, so arc consistency
% leaves it no dead end.
%
%   gasp examples/itinerary.lp --stats
%   gasp examples/itinerary.lp --consistency=fc    with no pruning
#const n = 500.
west(0..n-1).
east(n..2*n-1).

flight(Day, A, (A*(2*K+1) + Day*K) \ n) :- Day = 1..9, west(A), K = 1..4.
flight(Day, A, (A*(2*K+1) + Day*K) \ n + n) :- Day = 1..9, east(A), K = 1..4.

% The carrier has airfields of its own.
flight(1, 0, field(1)).
flight(Day, field(Day-1), field(Day)) :- Day = 2..8.
flight(9, field(8), n..n+1).

trip(A,B,C,D,E,F,G,H,I,J) :-
    west(A), flight(1,A,B), flight(2,B,C), flight(3,C,D), flight(4,D,E), flight(5,E,F),
    flight(6,F,G), flight(7,G,H), flight(8,H,I), flight(9,I,J), east(J).

#show trip/10.
