:- use_module(library(clpq)).
/* Two predicates */ count(0, _).
count(X + 1, Y) :- count(X, Z), {X < 10, Y = 1/3*Z}, \+ X =:= -2. % and more
'odd one'(N) :- count(N, M), (N mod 2 #= 1 ; M is abs(N) // 4 - N rem 3, true).
false :- 'odd one'(X), X div 2 >= 10, X =\= 3.
:- count(A, A), fail.
