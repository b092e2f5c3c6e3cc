% A staircase crossword. Nine words of four letters run across and down in turn, and each starts on the last letter of
% the one before. The first letter is s, and the last is x:
%
%   s . . B
%         .
%         .
%         C . . D
%               .     and so on
%
% The whole grid is one rule body, with a variable for each cell. Filling it from one end tries millions of staircases
% that miss the x. Arc consistency carries the x up the stairs first.
%
%   gasp examples/crossword.lp --stats
%   gasp examples/crossword.lp --consistency=fc    with no pruning
word(b,l,o,w; c,r,a,b; d,a,r,e; d,a,r,t; d,a,t,e; d,a,y,s; d,e,a,d; d,e,a,l; d,e,a,r; d,e,e,d; d,i,e,t; d,i,m,e).
word(d,i,s,c; d,o,o,r; d,o,t,s; d,o,v,e; d,u,l,l; d,u,s,t; e,a,r,l; e,a,r,s; e,a,s,e; e,a,s,t; e,d,g,e; e,d,i,t).
word(e,g,g,s; e,l,s,e; e,v,e,r; e,v,i,l; e,x,i,t; e,y,e,d; f,l,a,x; g,o,l,f; h,i,l,l; h,y,m,n; i,d,e,a; i,r,i,s).
word(i,t,e,m; k,i,n,g; l,a,i,r; l,a,k,e; l,a,n,d; l,a,s,t; l,a,t,e; l,e,a,d; l,e,f,t; l,e,g,s; l,i,n,e; l,i,p,s).
word(l,i,s,t; l,o,u,d; l,o,v,e; l,u,l,l; m,e,n,u; n,a,i,l; n,e,o,n; o,a,t,h; o,p,e,n; r,a,c,e; r,a,i,l; r,a,t,e).
word(r,a,t,s; r,e,a,d; r,e,a,l; r,e,a,r; r,e,s,t; r,i,d,e; r,i,o,t; r,o,a,d; r,o,a,r; r,o,o,t; r,o,s,e; r,u,g,s).
word(s,a,l,e; s,a,l,t; s,a,m,e; s,a,n,d; s,e,a,l; s,e,a,t; s,e,e,d; s,e,n,t; s,i,t,e; s,i,t,s; s,l,o,t; s,o,a,r).
word(s,o,i,l; s,o,l,d; s,o,l,e; s,o,r,t; s,t,a,r; s,u,m,s; s,u,r,e; t,a,i,l; t,a,l,e; t,a,p,e; t,e,a,r; t,e,n,d).
word(t,e,n,t; t,e,s,t; t,h,a,t; t,i,d,e; t,i,e,d; t,i,e,s; t,i,l,t; t,i,m,e; t,o,a,d; t,o,o,l; t,o,u,r; t,o,y,s).
word(t,u,n,e; w,a,l,k; y,a,r,d).

stairs((s,A1,A2,B), (B,B1,B2,C), (C,C1,C2,D), (D,D1,D2,E), (E,E1,E2,F),
       (F,F1,F2,G), (G,G1,G2,H), (H,H1,H2,I), (I,I1,I2,x)) :-
    word(s,A1,A2,B), word(B,B1,B2,C), word(C,C1,C2,D), word(D,D1,D2,E), word(E,E1,E2,F),
    word(F,F1,F2,G), word(G,G1,G2,H), word(H,H1,H2,I), word(I,I1,I2,x).

#show stairs/9.
