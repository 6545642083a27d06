"""Every schedule of a generated program, one operation at a time.

It shares nothing with Hornbeam, and makes no reduction.
"""

from collections import namedtuple

from thread_generator import VALUES

Thread = namedtuple("Thread", "routine at registers own is_asleep")
State = namedtuple("State", "threads memory in_section")
ENDED = -1
PLAIN = {"load": False, "store": True, "spin": False, "set ready": True,
         "unless ready": False}


class TooLarge(Exception):
    pass


def new_thread(routine):
    return Thread(routine, 0, (0, 0, 0, 0), 1, False)


class Truth:
    """The lines that can fail, by kind, and the assertions that can run."""

    def __init__(self, program, most_states=40000):
        self.program = program
        self.failing = {"assertion": set(), "race": set(), "deadlock": set()}
        self.reached = set()
        first = State((new_thread(len(program.routines) - 1),),
                      frozenset({("tokens", 1)}), None)
        seen, pending = {first}, [first]
        while pending:
            for state in self.successors(pending.pop()):
                if state not in seen:
                    seen.add(state)
                    pending.append(state)
            if len(seen) > most_states:
                raise TooLarge

    def operation(self, thread):
        return self.program.routines[thread.routine][thread.at]

    def place(self, thread):
        operation = self.operation(thread)
        name = operation.args[0] if operation.args else "ready"
        return {"*p": self.program.pointee,
                "row[r1 % 2]": f"row{thread.registers[1] % 2}"}.get(name, name)

    def note_races(self, state, live, mover):
        second = self.operation(state.threads[mover])
        if second.kind not in PLAIN:
            return
        place = self.place(state.threads[mover])
        for other in live:
            first = self.operation(state.threads[other])
            if (other != mover and first.kind in PLAIN and place != "own"
                    and (PLAIN[first.kind] or PLAIN[second.kind])
                    and self.place(state.threads[other]) == place):
                self.failing["race"].add(first.line)

    def successors(self, state):
        live = [number for number, thread in enumerate(state.threads)
                if thread.at != ENDED]
        movers = live if state.in_section is None else [state.in_section]
        waiting = 0
        for mover in movers:
            self.note_races(state, live, mover)
            if self.must_wait(state, mover):
                waiting += 1
                # Only a sleeper can go on, and nothing says that it will.
                if not state.threads[mover].is_asleep:
                    continue
            yield from Step(self, state, mover).results()
        if waiting == len(live):
            self.failing["deadlock"] |= {
                self.operation(state.threads[each]).line for each in live}

    def must_wait(self, state, mover):
        thread, memory = state.threads[mover], dict(state.memory)
        operation = self.operation(thread)
        if operation.kind == "lock":
            return operation.args[0] in memory
        if operation.kind == "join":
            return state.threads[operation.args[0]].at != ENDED
        return {"sleep": thread.is_asleep, "sem_wait": "tokens" not in memory,
                "rdlock": "writer" in memory,
                "wrlock": "writer" in memory or "readers" in memory,
                }.get(operation.kind, False)


class Step:
    """One operation of one thread. Memory lacks the places that hold 0."""

    def __init__(self, truth, state, mover):
        self.truth, self.mover = truth, mover
        self.threads, self.memory = list(state.threads), dict(state.memory)
        self.in_section = state.in_section
        self.thread = self.threads[mover]
        self.operation = truth.operation(self.thread)
        self.registers = list(self.thread.registers)
        self.memory["own"] = self.thread.own

    def state(self, jumps=False, at=None, is_asleep=False):
        if at is None:
            at = self.operation.target if jumps else self.thread.at + 1
        threads, memory = list(self.threads), dict(self.memory)
        threads[self.mover] = Thread(
            self.thread.routine, at, tuple(self.registers), memory.pop("own"),
            is_asleep)
        return State(tuple(threads),
                     frozenset(item for item in memory.items() if item[1]),
                     self.in_section)

    def read(self, place):
        return self.memory.get(place, 0)

    def results(self):
        kind, args = self.operation.kind, self.operation.args
        if kind == "halt":
            return []
        if kind == "assert":
            self.truth.reached.add(self.operation.line)
            if self.registers[args[0]] == args[1]:
                self.truth.failing["assertion"].add(self.operation.line)
                return []
        if kind == "input":
            return [self.state(), self.state(jumps=True)]
        if kind in ("signal", "broadcast"):
            return self.wake(kind == "broadcast")
        if kind == "spin":
            spins = self.read(self.truth.place(self.thread)) == args[1]
            return [self.state(at=self.thread.at + (not spins))]
        if kind == "retire":
            return [self.state(at=ENDED)]
        self.change(kind, args)
        return [self.state(self.jumps(kind, args),
                           is_asleep=kind == "release")]

    def wake(self, wakes_all):
        before = self.threads
        sleepers = [number for number, thread in enumerate(before)
                    if thread.is_asleep]
        states = []
        for woken in [sleepers] if wakes_all or not sleepers else \
                [[each] for each in sleepers]:
            self.threads = [thread._replace(is_asleep=False)
                            if number in woken else thread
                            for number, thread in enumerate(before)]
            states.append(self.state())
        return states

    def jumps(self, kind, args):
        if kind == "if":
            return self.registers[args[0]] != args[1]
        if kind == "repeat":
            return self.registers[args[0]] < 2
        if kind == "try":
            was_locked, self.memory[args[0]] = self.read(args[0]), 1
            return was_locked
        if kind == "unless ready":
            return self.read("ready")
        return kind == "jump"

    def change(self, kind, args):
        memory, registers = self.memory, self.registers
        counts = {"sem_wait": ("tokens", -1), "sem_post": ("tokens", 1),
                  "rdlock": ("readers", 1), "wrlock": ("writer", 1),
                  "rwunlock": ("writer" if self.read("writer") else "readers",
                               -1)}
        if kind in counts:
            place, step = counts[kind]
            memory[place] = self.read(place) + step
        elif kind == "load":
            registers[args[1]] = self.read(self.truth.place(self.thread))
        elif kind == "store":
            memory[self.truth.place(self.thread)] = \
                (registers[args[1]] + args[2]) % VALUES
        elif kind in ("lock", "unlock"):
            memory[args[0]] = int(kind == "lock")
        elif kind == "release":
            memory["m0"] = 0
        elif kind == "set ready":
            memory["ready"] = 1
        elif kind in ("read", "exchange", "compare"):
            old = self.read("a0")
            if kind == "exchange" or (kind == "compare"
                                      and old == registers[args[0]]):
                memory["a0"] = args[1]
            registers[args[0]] = old
        elif kind in ("reset", "repeat"):
            registers[args[0]] = registers[args[0]] + 1 if kind == "repeat" \
                else 0
        elif kind in ("enter", "leave"):
            self.in_section = self.mover if kind == "enter" else None
        elif kind == "spawn":
            self.threads.append(new_thread(args[0]))
