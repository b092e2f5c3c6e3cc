% Walk to n in strides of 3 and 5, through states that are function terms, with a predicate for going too far.
length(3; 5).
holds(state(0,0)).
{ stride(T,D) : length(D) } = 1 :- holds(state(T,P)), not holds(state(T,n)).
holds(state(T+1,P+D)) :- holds(state(T,P)), stride(T,D).
overshot :- holds(state(_,P)), P > n.
:- overshot.
#show stride/2.
