#!/usr/bin/env python3
"""verdicts.py FILE [FLAG...] checks hornbeam against the comments in a C file.

A line that ends in `// proved`, `// violated`, `// unreachable` or
`// unknown` must get that verdict. For a check, name its kind first, as in
`// bounds: violated`. Any other result must be `proved`.

The first violation is then replayed natively, under clang's sanitizers, and
must fail at its own line, unless the file says `NO-REPLAY`.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

MARK = re.compile(r"// (?:(\w+): )?(proved|violated|unreachable|unknown)$")


def replay(source, harness, flags, violation):
    program = harness.with_suffix("")
    is_uninit = violation["kind"] == "uninit"
    sanitizers = "memory" if is_uninit else "address,undefined"
    subprocess.run(["clang", "-g", "-w", f"-fsanitize={sanitizers}",
                    "-fno-sanitize=shift-base", "-fno-sanitize-recover=all",
                    *flags, source, harness, "-o", program], check=True)
    run = subprocess.run([program], capture_output=True, text=True,
                         stdin=subprocess.DEVNULL)
    place = rf"{re.escape(source.name)}:{violation['line']}\b"
    is_assertion = violation["kind"] == "assertion"
    if (run.returncode == 0 or not re.search(place, run.stderr)
            or ("Assertion" in run.stderr) != is_assertion):
        sys.exit(f"the replay did not fail at {place}:\n{run.stderr}")


def main(folder):
    source, flags = Path(sys.argv[1]), sys.argv[2:]
    text = source.read_text()
    expected = {(number, mark[1] or "assertion"): mark[2]
                for number, line in enumerate(text.splitlines(), 1)
                if (mark := MARK.search(line))}
    if not expected:
        sys.exit(f"{source} has no marks")

    harness = Path(folder, "harness.c")
    run = subprocess.run(["hornbeam", "--timeout=300", "--format=json",
                          f"--replay={harness}", *flags, source],
                         stdout=subprocess.PIPE, text=True)
    results = json.loads(run.stdout)["results"]
    actual = {}
    for result in results:
        key = result["line"], result["kind"]
        if actual.get(key, "proved") == "proved":
            actual[key] = result["verdict"]
    wrong = [f"{source}:{key[0]}: {key[1]} is {actual.get(key)}"
             for key in sorted(expected | actual)
             if actual.get(key) != expected.get(key, "proved")]
    if wrong:
        sys.exit("\n".join([*wrong, run.stdout]))

    violations = [r for r in results if r["verdict"] == "violated"]
    if violations and "NO-REPLAY" not in text:
        clang_flags = [flag for flag in flags if not flag.startswith("--")]
        replay(source, harness, clang_flags, violations[0])


with tempfile.TemporaryDirectory() as scratch:
    main(scratch)
