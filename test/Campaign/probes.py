"""From the probes of a generated program to assertions of known truth.

A probe is a line `PROBE(number, value);`. A native run records the least and
the greatest value of each. For Hornbeam, the line then becomes a true claim
and a false claim about that range.
"""

import re
from pathlib import Path

RECORD = """
#include <stdio.h>
static volatile int seen[PROBES];
static volatile long long low[PROBES], high[PROBES];
#define PROBE(i, value) do { long long now = (value); \\
  if (!seen[i] || now < low[i]) low[i] = now; \\
  if (!seen[i] || now > high[i]) high[i] = now; \\
  seen[i] = 1; } while (0)
static void print_ranges(void) {
  for (int i = 0; i < PROBES; ++i)
    printf("%d %lld %lld\\n", seen[i], low[i], high[i]);
}
"""
INPUTS = ["unsigned char __VERIFIER_nondet_uchar(void);",
          "__attribute__((nomerge)) void __VERIFIER_assert(int);"]


def recorder(count):
    """C that defines PROBE and print_ranges() for a native run."""
    return f"#define PROBES {count}{RECORD}"


def read_ranges(rows):
    """For each probe: whether it ran, its least value, and its greatest."""
    return [[int(number) for number in row.split()] for row in rows]


def literal(number):
    return f"(int64_t){number % 2**64}u"


def with_assertions(lines, ranges, chance, may_read_input=True):
    """Pairs of a line and its truth.

    A false assertion must cut off no execution, so an input lets it be passed
    over. In a program that may read no input, only the last probe has one.
    """
    escape = "__VERIFIER_nondet_uchar() || " if may_read_input else ""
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
        if may_read_input or int(probe[1]) == len(ranges) - 1:
            yield (f"__VERIFIER_assert({escape}{value} != "
                   f"{literal(chance.choice([low, high]))});",
                   "fails" if seen else "never runs")


def write_main(marked, folder):
    """Writes pairs of a line and its truth to main.c. Returns the truths in
    the form that the judge takes."""
    marked = list(marked)
    Path(folder, "main.c").write_text("".join(
        f"{line} // {truth}\n" if truth else f"{line}\n"
        for line, truth in marked))
    return {("main.c", number): truth
            for number, (_, truth) in enumerate(marked, 1) if truth}
