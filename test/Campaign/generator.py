"""Random C programs with two 8-bit inputs.

They may have undefined behaviour of the kinds that the native run traps. Each
`PROBE(number, variable);` is a place for assertions.
"""

import random

TYPES = ["int8_t", "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t",
         "int32_t", "int64_t", "uint64_t"]
CONSTANTS = [1, 2, 3, 4, 5, 7, 8, 10, 100, 127, 128, 255, -1, -2, -3, -128,
             1000, 65535, 2147483647]
PROBES = 2


class Program:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.element = self.pick(TYPES)
        self.size = self.pick([3, 4, 4, 20])
        self.names = 0
        self.declarations = [
            "#include <stdint.h>",
            f"struct pair {{ {self.pick(TYPES)} first; {self.element} second;"
            " unsigned bits : 5; };",
            f"extern {self.element} total, table[{self.size}];",
            *(f"int32_t f{i}({self.element} *p, int32_t v);" for i in (0, 1))]
        self.globals = [f"{self.element} total = {self.pick(CONSTANTS[:9])}, "
                        f"table[{self.size}] = {{3, 1}};"]
        self.functions = [self.function(0), self.function(1)]
        self.entry = self.main()

    def expression(self, places, depth=2):
        if depth == 0 or self.random.random() < 0.25:
            return self.pick(places)
        left = self.expression(places, depth - 1)
        right = self.expression(places, depth - 1)
        constant = self.pick(CONSTANTS)
        either = self.pick([right, constant])
        rarely = right if self.random.random() < 0.15 else constant
        count = self.pick([1, 2, 3, 7, f"({right} & 3)"])
        return self.pick([
            f"({left} + {either})", f"({left} - {either})",
            f"({either} - {left})", f"({left} * {rarely})",
            f"({left} {self.pick('/%')} {rarely})",
            f"({left} {self.pick('&|^')} {rarely})", f"({left} >> {count})",
            f"((uint32_t){left} << {count})", f"({self.pick('-~!')}{left})",
            f"(({self.pick(TYPES)}){left})", self.condition(places, depth),
            f"({self.condition(places, 1)} ? {left} : {either})"])

    def condition(self, places, depth=2):
        right = self.pick([self.pick(places), self.pick(CONSTANTS[:14])])
        test = (f"({self.expression(places, depth - 1)} "
                f"{self.pick(['<', '<=', '>', '>=', '==', '!='])} {right})")
        if depth > 1 and self.random.random() < 0.2:
            return (f"({test} {self.pick(['&&', '||'])} "
                    f"{self.condition(places, 1)})")
        return test

    def statement(self, places, pointers, callees, depth):
        target = self.pick([p for p in places if p[0] != "i"])
        value = self.expression(places)
        index = f"(uint8_t){self.pick(places)} % {self.size}"
        kinds = ["assign", "assign", "store", "load", "point"]
        kinds += ["call"] * 2 * bool(callees)
        kinds += ["if", "if", "loop", "switch"] * (depth > 0)
        kind = self.pick(kinds)
        if kind == "assign":
            return [f"{target} {self.pick(['=', '=', '+='])} {value};"]
        if kind == "store":
            return [f"table[{index}] = {value};"]
        if kind == "load":
            return [f"{target} = table[{index}];"]
        if kind == "point":
            return [f"p = {self.condition(places, 1)} ? {self.pick(pointers)} "
                    f": {self.pick(pointers)};", f"*p = {value};"]
        if kind == "call":
            return [f"{{ int32_t r = {self.pick(callees)}"
                    f"({self.pick(pointers)}, {value}); {target} = r; }}"]

        def block(more=()):
            return self.block([*places, *more], pointers, callees, depth - 1)

        if kind == "if":
            return [f"if {self.condition(places)} {{", *block(), "} else {",
                    *block(), "}"]
        if kind == "switch":
            return [f"switch ({self.pick(places)} & 3) {{", "case 0:",
                    *block(), "case 2:", *block(), "break;", "default:",
                    *block(), "}"]
        self.names += 1
        i = f"i{self.names}"
        bound = self.pick([2, 3, f"({self.pick(places)} & 3)"])
        leave = [f"if {self.condition(places, 1)} "
                 f"{self.pick(['break', 'continue'])};"]
        return [f"for (int {i} = 0; {i} < {bound}; ++{i}) {{",
                *leave * self.pick([0, 0, 1]), *block([i]), "}"]

    def block(self, places, pointers, callees, depth, most=2):
        return [line for _ in range(self.random.randint(1, most))
                for line in self.statement(places, pointers, callees, depth)]

    def function(self, number):
        places, callees = ["v", "(*p)", "total"], ["f0"] * number
        calls = ["v = f0(p, v & 63);"] * number * self.pick([0, 1])
        return [f"int32_t f{number}({self.element} *p, int32_t v) {{", *calls,
                *self.block(places, ["p", "&total"], callees, 1 - number),
                f"return {self.expression(places, 1)};", "}"]

    def main(self):
        places = ["x", "x", "y", "y", "z", "s.first", "s.second", "s.bits",
                  "total", "(*p)"]
        pointers = ["&z", "&s.second", "&total", "&table[1]", "p"]
        lines = ["void run(uint8_t a, int8_t b) {",
                 f"{self.pick(TYPES)} x = a; {self.pick(TYPES)} y = b;",
                 f"{self.element} z = a - b, *p = &z;",
                 "struct pair s = {b, a, a}, t = s;"]
        for probe in range(PROBES):
            block = self.block(places, pointers, ["f0", "f1"], 1)
            written = [p for p in places
                       if any(f"{p} =" in line or f"{p} +=" in line
                              for line in block)]
            copies = ["t = s; t.bits += 1; s = t;"] * self.pick([0, 1])
            probed = self.pick([*written * 3, "z", "total"])
            lines += [*block, *copies, f"PROBE({probe}, {probed});"]
        return [*lines, "}"]
