% A position is won if some move leads to a position that is not.
% The well-founded model tells won from lost, and leaves a draw undefined.
%
%   gasp examples/game.lp --well-founded

% The game ends at c, while d and e can hand the turn back and forth for ever.
move(a,b). move(b,c). move(d,e). move(e,d). move(e,b).

win(X) :- move(X,Y), not win(Y).

#show win/1.
