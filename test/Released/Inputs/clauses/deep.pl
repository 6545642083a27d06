count(0).
count(X + 2) :- count(X).
false :- count(1000000).
