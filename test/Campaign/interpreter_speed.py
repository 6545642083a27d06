#!/usr/bin/env python3
"""Hornbeam's interpreter, with every check on, against that of LLVM.

Both run the same bitcode of each program in workloads/. A benchmark, so no
test runs it. hornbeam must be on the PATH, and so must the clang and the lli
of its version of LLVM.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

WORKLOADS = Path(__file__).resolve().parent / "workloads"
LLI = ["lli", "-force-interpreter"]
HORNBEAM = ["hornbeam", "--check=all", "--provers=execute", "--timeout=0",
            "--format=json"]
RUNS = 3


def compile_to_bitcode(name, folder):
    bitcode = Path(folder, f"{name}.bc")
    subprocess.run(["clang", "-O0", "-g", "-c", "-emit-llvm", "-o", bitcode,
                    WORKLOADS / f"{name}.c"], check=True)
    return bitcode


def require_success(name, run):
    if run.returncode != 0:
        sys.exit(f"{name}: {run.args[0]} ended with status {run.returncode}")


def require_proofs(name, run):
    """An interpreter that gives up early must not look fast."""
    results = json.loads(run.stdout)["results"] if run.stdout else []
    for result in results:
        if result["verdict"] != "proved":
            sys.exit(f"{name}.c:{result['line']}: {result['kind']} is "
                     f"{result['verdict']} {result.get('reason', '')}")
    require_success(name, run)
    if not any(result["kind"] == "assertion" for result in results):
        sys.exit(f"{name}: the report has no assertion")


def best_seconds(command, bitcode, require):
    """The fastest run is the one that other processes disturbed least."""
    seconds = []
    for _ in range(RUNS):
        start = time.monotonic()
        run = subprocess.run([*command, bitcode], stdout=subprocess.PIPE)
        seconds.append(time.monotonic() - start)
        require(bitcode.stem, run)
    return min(seconds)


def chosen_workloads():
    known = sorted(path.stem for path in WORKLOADS.glob("*.c"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", nargs="*", default=known,
                        help=f"any of {', '.join(known)} (default: all)")
    names = parser.parse_args().workload
    for name in names:
        if name not in known:
            parser.error(f"no workload is called '{name}'")
    return names


def main(folder):
    names = chosen_workloads()
    print("| Workload | lli, seconds | Hornbeam, seconds | lli / Hornbeam |")
    print("|---" * 4 + "|", flush=True)
    for name in names:
        bitcode = compile_to_bitcode(name, folder)
        own = best_seconds(HORNBEAM, bitcode, require_proofs)
        lli = best_seconds(LLI, bitcode, require_success)
        print(f"| {name} | {lli:.2f} | {own:.2f} | {lli / own:.1f} |",
              flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
