fib(0, 0).
fib(1, 1).
fib(N + 2, A + B) :- fib(N, A), fib(N + 1, B).
false :- fib(4, 3).
