loop(0, 0).
loop(X + 1, Y + 2) :- loop(X, Y).
false :- loop(X, Y), X > Y.
false :- loop(X, Y), X < 0.
