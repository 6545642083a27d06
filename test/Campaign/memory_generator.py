"""Random C programs that pun, copy, tag and cast memory.

A program is a few idioms in a row (see memory_idioms.py). They share some
cells and two pointers to them, so what one idiom does to a pointer decides
which cell the next one changes. Probes then look at the results.
"""

import random
import re
import textwrap
from typing import NamedTuple

from memory_idioms import IDIOMS

HEADERS = [f"#include <{name}.h>"
           for name in ("stdarg", "stddef", "stdint", "stdlib", "string")]
UNSIGNED = ["uint8_t", "uint16_t", "uint32_t", "uint32_t", "uint64_t"]
SIGNED = ["int8_t", "int16_t", "int32_t", "int64_t"]
CONSTANTS = [1, 2, 3, 5, 7, 100, 255, 256, 0x1234, 0x01020304, 0xfffffffe]
# The low bits that the alignment of each type of cell leaves free.
TAGS = {"uint16_t": 1, "uint32_t": 3, "uint64_t": 3}


class Home(NamedTuple):
    """A place where cells live."""
    cells: list
    setup: str = ""
    cleanup: str = ""


HOMES = [
    Home(["local"], "cell local = $value;"),
    Home(["global[0]", "global[1]"]),
    Home(["row[0]", "row[1]", "row[2]"], "cell row[3] = {4, $value, 6};"),
    Home(["both.one", "both.two"],
         "struct { cell one, two; } both = {$value, 8};"),
    Home(["heap[0]", "heap[1]"], "cell *heap = calloc(2, sizeof(cell));",
         "free(heap);")]


class Program:
    """`lines` define `run(a, b)`, and `inputs` has the values to run it on:
    for each argument, a range that starts at 0 or holds one constant."""

    def __init__(self, seed):
        self.random = random.Random(f"memory {seed}")
        self.pick = self.random.choice
        self.inputs = self.pick_inputs()
        self.idioms = self.random.sample(IDIOMS, self.pick([2, 2, 3]))
        self.homes = self.random.sample(HOMES, 2)
        self.cells = [cell for home in self.homes for cell in home.cells]
        self.readable = ["a", "a", "b"]
        self.definitions = []
        self.probes = 0
        body = self.body()
        cell = self.pick(list(TAGS))
        self.lines = [
            f"// Idioms: {', '.join(idiom.name for idiom in self.idioms)}",
            *HEADERS, f"typedef {cell} cell;",
            f"#define TAGS ((uintptr_t){TAGS[cell]})",
            "cell global[2] = {10, 20};", *self.definitions,
            # Otherwise the optimiser folds a program without input away.
            "__attribute__((noinline)) void run(uint8_t a, uint8_t b) {",
            *body, "}"]

    def reads_input(self):
        return any(len(values) > 1 for values in self.inputs)

    def pick_inputs(self):
        count = self.pick([0, 1, 2, 2])
        varying = [range(self.pick([4, 8, 16, 256])),
                   range(self.pick([2, 4, 16]))]
        fixed = [range(n, n + 1) for n in self.random.sample(range(256), 2)]
        return varying[:count] + fixed[count:]

    def value(self):
        one, other = (f"(uint32_t){self.pick(self.readable)}" for _ in "12")
        constant = f"{self.pick(CONSTANTS)}u"
        return self.pick([one, one, constant, f"({one} + {constant})",
                          f"({one} + {other})", f"({one} * 257u)"])

    def below(self, limit):
        variable = f"((uint32_t){self.pick(self.readable)} % {limit})"
        return self.pick([variable, variable, self.random.randrange(limit)])

    def test(self):
        name = self.pick(self.readable)
        return self.pick([f"({name} & 1)", f"({name} & 2)", f"({name} < 3)",
                          "(a > b)"])

    def address(self):
        one, other = (f"&{cell}" for cell in self.random.sample(self.cells, 2))
        return self.pick([one, f"({self.test()} ? {one} : {other})"])

    def pointer(self):
        return self.pick(["p", "q", self.address(), self.address()])

    def helper(self):
        return self.pick(["static", "__attribute__((noinline))"])

    def fill(self, text):
        """Fills the holes that memory_idioms.py describes."""
        fixed = {"T": self.pick(UNSIGNED), "U": self.pick(UNSIGNED),
                 "S": self.pick(SIGNED), "N": self.pick("234")}
        fresh = {"value": self.value, "test": self.test,
                 "pointer": self.pointer, "helper": self.helper}
        for hole, filling in [
                (r"`([^`]*)`", lambda old: self.pick(old.split("@")).strip()),
                (r"\$([A-Z])", fixed.get),
                (r"\$below\((\d+)\)", lambda limit: self.below(int(limit))),
                (r"\$(\w+)", lambda name: fresh[name]())]:
            text = re.sub(hole, lambda found: str(filling(found[1])), text)
        return text

    def use(self, idiom):
        """The idiom as a block, which may be conditional or repeated."""
        definitions, statements = self.fill(
            f"{idiom.definitions}\0{idiom.statements}").split("\0")
        self.definitions += definitions.splitlines()
        opening = self.pick([*["{"] * 6, f"if {self.test()} {{",
                             "for (int pass = 0; pass < 2; ++pass) {"])
        return [f"{opening} // {idiom.name}",
                *textwrap.indent(statements, "  ").splitlines(), "}"]

    def probe(self, value):
        line = f"PROBE({self.probes}, {value});"
        self.probes += 1
        if not self.reads_input() or self.random.random() < 0.6:
            return [line]
        # On one input the range is one value, so the claims miss no error.
        a, b = (self.pick(values) for values in self.inputs)
        return [f"if (a == {a} && b == {b}) {{", line, "}"]

    def checksum(self):
        """Weighted, so that it shows a write to the wrong cell."""
        terms = [f"{weight}u * (uint32_t){cell}"
                 for weight, cell in enumerate(self.cells, 2)]
        return f"(x + {' + '.join(terms)})"

    def body(self):
        lines = [self.fill(home.setup) for home in self.homes if home.setup]
        lines += ["uint32_t x = b;",
                  f"cell *p = {self.address()}, *q = {self.address()};"]
        self.readable += ["x", "*p", "*q"]
        for idiom in self.idioms:
            lines += self.use(idiom)
            lines += [self.fill("`*p @ *p @ *q` `= @ +=` $value;")]
            if idiom != self.idioms[-1]:
                lines += self.probe(self.pick(["x", "x", "*q"]))
        lines += self.probe(self.checksum())
        return lines + [home.cleanup for home in self.homes if home.cleanup]
