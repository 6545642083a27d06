#!/usr/bin/env python3
"""Time and peak memory at one size and at ten times that. A benchmark, so no
test runs it. The programs of Hornbeam must be on the PATH."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from large_program import large_program

BODIES = [
    "int y = x > {k} ? x - {k} : 0; assert(y >= 0); return y;",
    "int i = 0; while (i < x && i < {k}) ++i; assert(i <= {k}); return i;",
    "int a[2] = {{x & 7, {k}}}; assert(a[0] + a[1] < {k} + 8); return a[0];",
    "assert(x >= 0); return x / 2;",
]


def c_program(size):
    return "\n".join([
        "#include <assert.h>", "int __VERIFIER_nondet_int(void);",
        *(f"int f{k}(int x) {{ {BODIES[k % 4].format(k=k + 1)} }}"
          for k in range(size)),
        "int main(void) { int x;",
        *(f"x = f{k}({'x' if k % 4 == 3 else '__VERIFIER_nondet_int()'});"
          for k in range(size)), "}"])


def chain(size):
    """Counters that start where the one before stopped, and their model."""
    clause = "(assert (forall ((x Int) (y Int)) (=> {} {})))"
    system = [*(f"(declare-fun p{k} (Int) Bool)" for k in range(size + 1)),
              "(assert (p0 0))",
              clause.format(f"(and (p{size} x) (< x 0))", "false")]
    for k in range(size):
        system += [clause.format(f"(and (p{k} x) (> y x))", f"(p{k} y)"),
                   clause.format(f"(and (p{k} x) (> x {k}))", f"(p{k + 1} x)")]
    return "\n".join(system), "\n".join(
        f"(define-fun p{k} ((x Int)) Bool (>= x {k}))"
        for k in range(size + 1))


def measure(command, folder):
    start = time.monotonic()
    process = subprocess.Popen(command.split(), cwd=folder,
                               stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"'{command}' did not succeed")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def main(folder):
    commands = {"Analysing modules": "hornbeam --timeout=0 --check=all "
                                     "--provers=abstract {}-modules.c",
                "Compiling them": "clang-19 -O2 -c {}-modules.c",
                "Verifying": "hornbeam --timeout=0 {}.c",
                "Encoding": "hornbeam --timeout=0 --emit-horn {}.c",
                "Reading": "hornbeam-solve --print {}.smt2",
                "Checking": "hornbeam-solve --validate={0}.model {0}.smt2"}
    for name, factor in ("small", 1), ("large", 10):
        Path(folder, f"{name}.c").write_text(c_program(200 * factor))
        Path(folder, f"{name}-modules.c").write_text(
            large_program(5000 * factor))
        for suffix, text in zip(("smt2", "model"), chain(2000 * factor)):
            Path(folder, f"{name}.{suffix}").write_text(text)
    print("| Work | Seconds | Growth | Megabytes | Growth |")
    print("|---" * 5 + "|")
    for work, command in commands.items():
        small, large = (measure(command.format(name), folder)
                        for name in ("small", "large"))
        print(f"| {work} | {small[0]:.2f} → {large[0]:.2f} | "
              f"{large[0] / small[0]:.1f} | {small[1]:.0f} → {large[1]:.0f} | "
              f"{large[1] / small[1]:.1f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
