outer(0).
inner(I, 0) :- outer(I).
inner(I, J + 1) :- inner(I, J), J < 1000.
outer(I + 1) :- inner(I, J), J >= 1000.
false :- outer(1000).
