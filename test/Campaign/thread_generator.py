"""Small random programs with threads, as C and as lists of operations.

Each line of the C has at most one access to shared memory, so the operations
of a thread can be listed one for each line.
"""

import random
from dataclasses import dataclass

HEAD = """\
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
_Bool __VERIFIER_nondet_bool(void);
void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);
int g0, g1, row[2], ready;
_Thread_local int own = 1;
atomic_int a0;
pthread_mutex_t m0 = PTHREAD_MUTEX_INITIALIZER, m1 = PTHREAD_MUTEX_INITIALIZER;
pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
sem_t tokens;
static int get(int *from) { return *from; }
static void put(int *to, int value) { *to = value; }
static void take(pthread_mutex_t *m) { pthread_mutex_lock(m); }
""".splitlines()
GET_LINE, PUT_LINE, TAKE_LINE = range(len(HEAD) - 2, len(HEAD) + 1)
VALUES = 3


@dataclass
class Operation:
    kind: str
    args: tuple
    line: int
    # Where a jump goes.
    target: int = 0


class Program:
    """`routines` has the operations of each function, main last."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines = list(HEAD)
        self.routines = []
        pick = self.random.sample
        self.places = pick(["g0", "g1", "g0", "*p", "row[r1 % 2]", "own"], 2)
        self.kinds = ["load", "store", "store", "assert", "locked", "if"] + \
            pick(["locked", "locked", "try", "read-write", "section", "spin",
                  "atomic", "semaphore", "condition", "input", "repeat",
                  "stray unlock", "exit"], 3)
        count = self.random.choice([1, 2, 2])
        for number in range(count):
            self.begin(f"static void *work{number}(void *argument) {{",
                       "  int *p = argument, r0 = 0, r1 = 0;")
            self.block(self.random.randint(2, 3), 0)
            self.add("return 0;", "retire")
            self.lines.append("}")
        self.write_main(count)

    def begin(self, *lines):
        self.lines += lines
        self.routines.append([])

    def add(self, text, kind, *args, line=None):
        if text:
            self.lines.append("  " + text)
        operation = Operation(kind, args, line or len(self.lines))
        self.routines[-1].append(operation)
        return operation

    def land(self, jump, text="}"):
        self.lines.append("  " + text)
        jump.target = len(self.routines[-1])

    def write_main(self, count):
        self.begin("int main(void) {", "  int r0 = 0, r1 = 0, local = 0;",
                   "  pthread_t t0, t1, pool[2];",
                   "  sem_init(&tokens, 0, 1);")
        self.pointee, start = self.random.choice(
            [("g1", "&g1"), ("cell", "&local"), ("cell", "calloc(1, 4)")])
        self.lines.append(f"  int *p = {start};")
        joins = []
        for number in range(count):
            if self.random.random() < 0.25:
                self.block(1, 1)
            first = sum(len(threads) for _, threads in joins) + 1
            is_pool = number == 0 and self.random.random() < 0.6 / count ** 2
            loop = "for (int i = 0; i < 2; i++) " * is_pool
            name = "pool[i]" if is_pool else f"t{number}"
            self.add(f"{loop}pthread_create(&{name}, 0, work{number}, p);",
                     "spawn", number)
            if is_pool:
                self.add("", "spawn", number)
            joins.append((f"{loop}pthread_join({name}, 0);",
                          range(first, first + 1 + is_pool)))
        self.block(self.random.randint(0, 3 - count), 0)
        for text, threads in joins:
            if self.random.random() < 0.8:
                self.lines.append("  " + text)
                for thread in threads:
                    self.add("", "join", thread)
        self.access("load")
        self.check()
        self.add("return 0;", "halt")
        self.lines.append("}")

    def block(self, length, depth, kinds=None):
        for _ in range(length):
            kind = self.random.choice(kinds or self.kinds)
            self.statement(kind if depth < 2 else self.random.choice(
                ["load", "store"]), depth, kinds)

    def register(self):
        return self.random.randrange(2)

    def value(self):
        return self.random.randrange(VALUES)

    def access(self, kind):
        place, r = self.random.choice(self.places), self.register()
        is_call = self.random.random() < 0.15
        if kind == "load":
            text = f"get(&{place})" if is_call else place
            self.add(f"r{r} = {text};", kind, place, r,
                     line=GET_LINE * is_call)
            return r
        step = self.random.randint(1, 2)
        value = f"(r{r} + {step}) % {VALUES}"
        self.add(f"put(&{place}, {value});" if is_call
                 else f"{place} = {value};", kind, place, r, step,
                 line=PUT_LINE * is_call)
        return r

    def check(self, r=None):
        r, value = self.register() if r is None else r, self.value()
        self.add(f"assert(r{r} != {value});", "assert", r, value)

    def lock(self, mutex):
        if self.random.random() < 0.15:
            self.add(f"take(&{mutex});", "lock", mutex, line=TAKE_LINE)
        else:
            self.add(f"pthread_mutex_lock(&{mutex});", "lock", mutex)

    def unlock(self, mutex):
        self.add(f"pthread_mutex_unlock(&{mutex});", "unlock", mutex)

    def statement(self, kind, depth, kinds):
        choice, mutex = self.random.choice, self.random.choice(
            ["m0", "m0", "m1"])
        r, value = self.register(), self.value()

        def body(inner=kinds):
            self.block(self.random.randint(1, 2), depth + 1, inner)

        if kind in ("load", "store"):
            self.access(kind)
        elif kind == "assert":
            self.check(self.access("load"))
        elif kind == "locked":
            self.lock(mutex)
            body()
            self.unlock(mutex)
        elif kind == "stray unlock":
            self.unlock(mutex)
        elif kind == "try":
            jump = self.add(f"if (pthread_mutex_trylock(&{mutex}) == 0) {{",
                            "try", mutex)
            body()
            self.unlock(mutex)
            self.land(jump)
        elif kind == "read-write":
            mode = choice(["rd", "wr"])
            self.add(f"pthread_rwlock_{mode}lock(&rw);", mode + "lock")
            body(["load", "store", "assert"])
            self.add("pthread_rwlock_unlock(&rw);", "rwunlock")
        elif kind == "section":
            self.add("__VERIFIER_atomic_begin();", "enter")
            self.block(2, depth + 1, ["load", "store", "assert", "if"])
            self.add("__VERIFIER_atomic_end();", "leave")
        elif kind in ("if", "input", "exit"):
            test = "__VERIFIER_nondet_bool()" if kind == "input" \
                else f"r{r} == {value}"
            jump = self.add(f"if ({test}) {{",
                            "input" if kind == "input" else "if", r, value)
            if kind == "exit":
                self.add(*choice([("exit(0);", "halt"),
                                  ("pthread_exit(0);", "retire")]))
            else:
                body()
            self.land(jump)
        elif kind == "repeat":
            self.add(f"for (int k{depth} = 0; k{depth} < 2; k{depth}++) {{",
                     "reset", 2 + depth)
            start = len(self.routines[-1])
            body()
            self.add("}", "repeat", 2 + depth).target = start
        elif kind == "spin":
            place = choice(self.places)
            self.add(f"while ({place} == {value}) {{}}", "spin", place, value)
        elif kind == "atomic":
            self.atomic(r, value)
        elif kind == "semaphore":
            name = choice(["wait", "post"])
            self.add(f"sem_{name}(&tokens);", "sem_" + name)
        else:
            self.condition()

    def atomic(self, r, value):
        form = self.random.choice(["read", "exchange", "compare"])
        text = {"read": f"r{r} = a0;",
                "exchange": f"r{r} = atomic_exchange(&a0, {value});",
                "compare": f"atomic_compare_exchange_strong(&a0, &r{r}, "
                           f"{value});"}[form]
        self.add(text, form, r, value)
        if self.random.random() < 0.5:
            self.check(r)

    def condition(self):
        self.lock("m0")
        if self.random.random() < 0.5:
            self.add("ready = 1;", "set ready")
            name = self.random.choice(["signal", "broadcast"])
            self.add(f"pthread_cond_{name}(&changed);", name)
        else:
            start = len(self.routines[-1])
            loops = self.random.random() < 0.7
            jump = self.add(f"{'while' if loops else 'if'} (!ready) {{",
                            "unless ready")
            self.add("pthread_cond_wait(&changed, &m0);", "release")
            self.add("", "sleep")
            self.add("", "lock", "m0")
            if loops:
                self.add("", "jump").target = start
            self.land(jump)
        self.unlock("m0")
