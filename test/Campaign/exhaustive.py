"""Generated programs, whose truth comes from running them on every input.

The seed also picks the way in which Hornbeam gets the program. Every way is
judged against the same truth, so no verdict may depend on it.
"""

import random
import re
import subprocess
from pathlib import Path

from generator import PROBES, Program
from judge import judge

ALL_INPUTS = """
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
static sigjmp_buf next;
static volatile int undefined;
static void on_trap(int signal) { undefined = 1; siglongjmp(next, 1); }
int main(void) {
  struct sigaction action = {.sa_handler = on_trap, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, 0);
  sigaction(SIGTRAP, &action, 0);
  __typeof__(total) first_total = total, first[sizeof table / sizeof *table];
  memcpy(first, table, sizeof table);
  for (input = 0; input < 65536; ++input) {
    total = first_total;
    memcpy(table, first, sizeof table);
    if (!sigsetjmp(next, 0))
      run(input >> 8, input);
  }
  printf("%d\\n", undefined);
  for (int i = 0; i < PROBES; ++i)
    printf("%d %lld %lld\\n", seen[i], low[i], high[i]);
}
"""
RECORD = f"""
#define PROBES {PROBES}
static volatile int input, seen[PROBES];
static volatile long long low[PROBES], high[PROBES];
#define PROBE(i, value) do {{ long long now = (value); \\
  if (!seen[i] || now < low[i]) low[i] = now; \\
  if (!seen[i] || now > high[i]) high[i] = now; \\
  seen[i] = 1; }} while (0)
"""
INPUTS = ["unsigned char __VERIFIER_nondet_uchar(void);",
          "__attribute__((nomerge)) void __VERIFIER_assert(int);"]
MAIN = ["int main(void) {", "uint8_t a = __VERIFIER_nondet_uchar();",
        "run(a, __VERIFIER_nondet_uchar());", "}"]
WAYS = [[], ["-m32"], ["--encoding=bits"], ["-O1"], ["--encoding=nonlinear"],
        ["-O2"], ["--engine=cdd"], ["--engine=cegar,abmc"], ["-O0"], ["-Os"],
        ["--engine=spacer"]]


def run_natively(program, folder):
    """Whether some input is undefined, and the range of each probe."""
    lines = [RECORD, *program.declarations, *program.globals,
             *sum(program.functions, []), *program.entry, ALL_INPUTS]
    Path(folder, "native.c").write_text("\n".join(lines))
    subprocess.run(["clang", "-w", "native.c", "-fsanitize-trap=all",
                    "-fsanitize=signed-integer-overflow,shift-exponent,"
                    "integer-divide-by-zero"], cwd=folder, check=True)
    undefined, *rows = subprocess.check_output(
        ["./a.out"], cwd=folder, text=True).splitlines()
    return undefined == "1", [[int(n) for n in row.split()] for row in rows]


def literal(number):
    return f"(int64_t){number % 2**64}u"


def with_assertions(lines, ranges, chance):
    """Pairs of a line and its truth. A false assertion may be passed over, so
    that it cuts off no execution."""
    for line in lines:
        probe = re.fullmatch(r"PROBE\((\d+), (.*)\);", line)
        if not probe:
            yield line, None
            continue
        seen, low, high = ranges[int(probe[1])]
        value = f"(int64_t){probe[2]}"
        yield (f"__VERIFIER_assert({value} >= {literal(low)} && "
               f"{value} <= {literal(high)});",
               "holds" if seen else "never runs")
        yield (f"__VERIFIER_assert(__VERIFIER_nondet_uchar() || {value} != "
               f"{literal(chance.choice([low, high]))});",
               "fails" if seen else "never runs")


def run(seeds, timeout, folder):
    seed, = seeds
    program, chance = Program(seed), random.Random(seed)
    is_undefined, ranges = run_natively(program, folder)
    chance.shuffle(program.functions)
    Path(folder, "other.c").write_text("\n".join(
        [*program.declarations, *program.globals,
         *sum(program.functions, [])]))
    marked = list(with_assertions(
        [*program.declarations, *INPUTS, *program.entry, *MAIN], ranges,
        chance))
    Path(folder, "main.c").write_text("\n".join(line for line, _ in marked))
    truths = {("main.c", number): truth
              for number, (_, truth) in enumerate(marked, 1) if truth}

    way, files = WAYS[seed % len(WAYS)], ["main.c", "other.c"]
    if way and way[0].startswith("-O") and not is_undefined:
        subprocess.run(["clang", "-w", "-g", "-c", "-emit-llvm", *way, *files],
                       cwd=folder, check=True)
        files = ["main.bc", "other.bc"]
    chance.shuffle(files)
    return judge(f"exhaustive seed {seed}", [*way, *files], truths, timeout,
                 folder)
