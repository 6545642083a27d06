"""Programs that pun, copy, tag and cast memory, judged by native runs on every
input. As in exhaustive.py, the seed also picks the way to verify them."""

import random
import subprocess
from collections import Counter
from pathlib import Path

import probes
from judge import as_bitcode, judge
from memory_generator import Program

WAYS = [[], ["-m32"], ["--encoding=bits"], ["-O1"], ["-O2"],
        ["--check=bounds,null,lifetime"]]

# The programs break the rules on effective types on purpose.
PUNNING = "-fno-strict-aliasing"
SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all",
             "-ftrivial-auto-var-init=pattern"]
ALL_INPUTS = """
int main(void) {{
  cell first[sizeof global / sizeof *global];
  memcpy(first, global, sizeof global);
  for (int a = {0.start}; a < {0.stop}; ++a)
    for (int b = {1.start}; b < {1.stop}; ++b) {{
      memcpy(global, first, sizeof global);
      run(a, b);
    }}
  print_ranges();
}}
"""


class GeneratorBug(Exception):
    """The program has no one truth to judge Hornbeam by."""


def run_natively(flags, folder):
    for command in ["clang", "-w", PUNNING, *flags, "native.c"], ["./a.out"]:
        step = subprocess.run(command, cwd=folder, capture_output=True,
                              text=True)
        if step.returncode != 0:
            raise GeneratorBug(f"status {step.returncode}: {step.stderr}")
    return probes.read_ranges(step.stdout.splitlines())


def true_ranges(program, target, folder):
    """The two builds differ in their addresses and in what fresh memory holds,
    so a probe that depends on either is likely to show."""
    Path(folder, "native.c").write_text("\n".join([
        # Leaks are harmless, and looking for them takes longer than the run.
        'const char *__asan_default_options() { return "detect_leaks=0"; }',
        probes.recorder(program.probes), *program.lines,
        ALL_INPUTS.format(*program.inputs)]))
    ranges = run_natively([*target, *SANITIZED], folder)
    if ranges != run_natively([*target, "-O2"], folder):
        raise GeneratorBug("two native builds disagree")
    return ranges


def argument(values):
    """C that gives any of the values. Their number is a power of two."""
    if len(values) == 1:
        return values[0]
    return f"__VERIFIER_nondet_uchar() & {values[-1]}"


def write_claims(program, ranges, chance, folder):
    a, b = map(argument, program.inputs)
    main = ["int main(void) {", f"uint8_t a = {a};", f"run(a, {b});", "}"]
    return probes.write_main(probes.with_assertions(
        [*probes.INPUTS, *program.lines, *main], ranges, chance,
        program.reads_input()), folder)


def run(seeds, timeout, folder):
    seed, = seeds
    program = Program(seed)
    way = WAYS[seed % len(WAYS)]
    name = " ".join([f"memory seed {seed}", *way])
    try:
        ranges = true_ranges(program, way if way == ["-m32"] else [], folder)
    except GeneratorBug as bug:
        return Counter(), [f"{name}: bug in the generator: {bug}"]
    truths = write_claims(program, ranges, random.Random(seed), folder)

    arguments = [*way, "main.c"]
    if way and way[0].startswith("-O"):
        arguments = as_bitcode(["main.c"], [*way, PUNNING], folder)
    return judge(name, arguments, truths, timeout, folder,
                 also_together=not way)
