up(0).
up(X + 1) :- up(X), X < 5.
down(0).
down(X - 1) :- down(X).
false :- up(X), X > 5.
false :- down(-3).
