% Walk to n in strides of 3 and 5, guessed with negation.
at(0,0).
stride(T,3) :- at(T,P), P != n, not stride(T,5).
stride(T,5) :- at(T,P), P != n, not stride(T,3).
at(T+1,P+D) :- at(T,P), stride(T,D).
:- at(_,P), P > n.
#show stride/2.
