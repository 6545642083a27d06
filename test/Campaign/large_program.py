#!/usr/bin/env python3
"""large_program.py LINES prints a C program of about that many lines. It is
made of the modules in `modules`, each many times with other names and
capacities. Each copy has its own structs, heap blocks and functions."""

import itertools
import sys
from pathlib import Path

MODULES = sorted(Path(__file__).with_name("modules").glob("*.c"))
HEADER = """#include <assert.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define input __VERIFIER_nondet_int
"""


def large_program(lines):
    parts, calls = [HEADER], []
    for number, module in enumerate(itertools.cycle(MODULES)):
        if lines <= 0:
            break
        text = module.read_text().replace("NAME", f"{module.stem}{number}")
        parts.append(text.replace("CAPACITY", str(8 + number % 57)))
        calls.append(f"  status ^= {module.stem}{number}_run();\n")
        lines -= text.count("\n") + 1
    return "".join([*parts, "int main(void) {\n  int status = 0;\n", *calls,
                    "  return status;\n}\n"])


if __name__ == "__main__":
    print(large_program(int(sys.argv[1])), end="")
