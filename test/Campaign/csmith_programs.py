"""Csmith's programs, with assertions on the values that they compute."""

import re
import subprocess
from collections import Counter
from pathlib import Path

from judge import judge

SMALL = """--no-argc --no-volatiles --no-volatile-pointers --max-funcs 2
    --max-block-size 2 --max-block-depth 2 --max-expr-complexity 3
    --max-array-dim 2 --max-array-len-per-dim 4 --max-struct-fields 3
    --no-checksum --concise --no-packed-struct""".split()
# Csmith's own header would bring in its checksums and its floats.
HEADER = """#include <assert.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#define STATIC
#define UNDEFINED(value) (value)
#define LOG_INDEX
#define LOG_EXEC
#define FUNC_NAME(name) (safe_##name)
"""


def used_helpers(source):
    """Only the safe arithmetic that it calls, so that it compiles sooner."""
    helpers = Path("/usr/include/csmith/safe_math.h").read_text()
    return "".join(
        found[0] for found in re.finditer(
            r"^STATIC \w+\nFUNC_NAME\((\w+)\).*?^}\n", helpers, re.M | re.S)
        if f"safe_{found[1]}(" in source)


def computed_values(program, places, flags, folder):
    """None unless the program ends soon, and without undefined behaviour."""
    prints = "".join(f'printf("%llu\\n", {place});' for place in places)
    Path(folder, "native.c").write_text(
        f"{program}int main(void) {{ func_1(); {prints} }}")
    subprocess.run(["clang", "-w", "-fsanitize=undefined,address",
                    "-fno-sanitize-recover=all", *flags, "native.c"],
                   cwd=folder, check=True)
    try:
        native = subprocess.run(
            ["./a.out"], cwd=folder, capture_output=True, text=True,
            timeout=0.5, env={"ASAN_OPTIONS": "detect_leaks=0:symbolize=0"})
    except subprocess.TimeoutExpired:
        return None
    return native.stdout.split() if native.returncode == 0 else None


def run(seeds, timeout, folder):
    seed, = seeds
    flags = ["-m32"] * (seed % 3 == 0)
    source = subprocess.check_output(
        ["csmith", "--seed", str(seed), *SMALL,
         *["--no-safe-math"] * (seed % 2)], cwd=folder, text=True)
    places = [f"(unsigned long long){name}{re.sub('[0-9]+', '0', sizes)}"
              for name, sizes in re.findall(
                  r"^static u?int\d+_t (g_\d+)((?:\[\d+\])*) =", source, re.M)]
    program = source[:source.index("int main")].replace(
        '#include "csmith.h"', HEADER + used_helpers(source))
    values = places and computed_values(program, places, flags, folder)
    if not values:
        return Counter({"left out: no globals, undefined or endless": 1}), []

    claim = " && ".join(f"{p} == {v}ULL" for p, v in zip(places, values))
    Path(folder, "main.c").write_text(
        f"{program}int main(void) {{ func_1();\n"
        f"assert({claim});\nassert(!({claim})); }}\n")
    line = program.count("\n") + 2
    truths = {("main.c", line): "holds", ("main.c", line + 1): "fails"}
    return judge(f"csmith seed {seed}", [*flags, "main.c"], truths, timeout,
                 folder)
