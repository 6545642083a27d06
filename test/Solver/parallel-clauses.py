"""Each of eight counters is set in one of three ways, and later reset.

RUN: python3 %s > %t.pl
RUN: hornbeam-solve --engine=kind --model %t.pl | FileCheck %s

Interpolants for the inlined predicates would have 3^8 cases.
CHECK: {{^}}sat
CHECK-NOT: exists
"""

COUNT = 8


def atom(name, changed=None):
    return name + "(" + ",".join(
        f"C{i},{'New' if i == changed else f'L{i}'}"
        for i in range(COUNT)) + ")"


print(f"false :- {atom('set0')}.")
for i in range(COUNT):
    here, last = atom(f"set{i}"), i + 1 == COUNT
    for test, value in ("< 0", 1), ("> 0", 1), ("= 0", 0):
        print(f"{here} :- C{i} {test}, New = {value},",
              atom("reset0" if last else f"set{i + 1}", i) + ".")
    here, then = atom(f"reset{i}"), "again" if last else f"reset{i + 1}"
    print(f"{here} :- C{i} = 0, {atom(then)}.")
    for test in "< 0", "> 0":
        print(f"{here} :- C{i} {test}, L{i} < 1.")
        print(f"{here} :- C{i} {test}, L{i} = 1, New = 0, {atom(then, i)}.")
print(f"{atom('again')} :- {atom('set0')}.")
