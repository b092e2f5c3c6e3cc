% Place squares without overlap, each by one choice of a corner.
{ at(S,corner(0..n-D,0..n-D)) } = 1 :- square(S,D).
:- square(S1,D1), square(S2,D2), S1 < S2, at(S1,corner(X1,Y1)), at(S2,corner(X2,Y2)),
   X1 < X2 + D2, X2 < X1 + D1, Y1 < Y2 + D2, Y2 < Y1 + D1.
#show.
#show x(S,X) : at(S,corner(X,_)).
#show y(S,Y) : at(S,corner(_,Y)).
