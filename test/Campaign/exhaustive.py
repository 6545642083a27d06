"""Generated programs, whose truth comes from running them on every input.

The seed also picks the way in which Hornbeam gets the program. Every way is
judged against the same truth, so no verdict may depend on it.
"""

import random
import subprocess
from pathlib import Path

import probes
from generator import PROBES, Program
from judge import as_bitcode, judge

ALL_INPUTS = """
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
static sigjmp_buf next;
static volatile int input, undefined;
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
  print_ranges();
}
"""
MAIN = ["int main(void) {", "uint8_t a = __VERIFIER_nondet_uchar();",
        "run(a, __VERIFIER_nondet_uchar());", "}"]
WAYS = [[], ["-m32"], ["--encoding=bits"], ["-O1"], ["--encoding=nonlinear"],
        ["-O2"], ["--engine=cdd"], ["--engine=cegar,abmc"], ["-O0"], ["-Os"],
        ["--engine=spacer"], ["--check=all"]]


def run_natively(program, folder):
    """Whether some input is undefined, and the range of each probe."""
    lines = [probes.recorder(PROBES), *program.declarations, *program.globals,
             *sum(program.functions, []), *program.entry, ALL_INPUTS]
    Path(folder, "native.c").write_text("\n".join(lines))
    subprocess.run(["clang", "-w", "native.c", "-fsanitize-trap=all",
                    "-fsanitize=signed-integer-overflow,shift-exponent,"
                    "integer-divide-by-zero"], cwd=folder, check=True)
    undefined, *rows = subprocess.check_output(
        ["./a.out"], cwd=folder, text=True).splitlines()
    return undefined == "1", probes.read_ranges(rows)


def run(seeds, timeout, folder):
    seed, = seeds
    program, chance = Program(seed), random.Random(seed)
    is_undefined, ranges = run_natively(program, folder)
    chance.shuffle(program.functions)
    Path(folder, "other.c").write_text("\n".join(
        [*program.declarations, *program.globals,
         *sum(program.functions, [])]))
    truths = probes.write_main(probes.with_assertions(
        [*program.declarations, *probes.INPUTS, *program.entry, *MAIN], ranges,
        chance), folder)

    way, files = WAYS[seed % len(WAYS)], ["main.c", "other.c"]
    if way and way[0].startswith("-O") and not is_undefined:
        files = as_bitcode(files, way, folder)
    chance.shuffle(files)
    # The native run does not end at a signed `<<`, as that check does.
    if way == ["--check=all"]:
        truths = None
    return judge(f"exhaustive seed {seed}", [*way, *files], truths, timeout,
                 folder, also_together=not way)
