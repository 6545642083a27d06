#!/usr/bin/env python3
"""Differential tests. Each seed always gives the same program or system.

hornbeam, hornbeam-horn-systems and clang must be on the PATH.
"""

import argparse
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import csmith_programs
import exhaustive
import horn_systems
import memory
import threads

# Each kind's function, and how many seeds one call of it takes.
KINDS = {"exhaustive": (exhaustive.run, 1), "csmith": (csmith_programs.run, 1),
         "memory": (memory.run, 1), "threads": (threads.run, 1),
         "horn": (horn_systems.run, 100)}
# A verifier that says "unknown" to everything has no faults either.
LEAST_DECIDED = 0.85


def run_batch(seeds, args):
    """Counts and faults. Each batch works in a folder of its own."""
    run, _ = KINDS[args.kind]
    if args.keep:
        folder = Path(args.keep, f"{args.kind}-{seeds[0]}")
        folder.mkdir(parents=True, exist_ok=True)
        return run(seeds, args.timeout, folder)
    with tempfile.TemporaryDirectory() as folder:
        return run(seeds, args.timeout, folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--timeout", type=float, default=1,
                        help="seconds for each C program")
    parser.add_argument("--stop", action="store_true", help="at a fault")
    parser.add_argument("--keep", metavar="FOLDER",
                        help="leave each C program in FOLDER/KIND-SEED, with "
                        "a command.sh that verifies it again")
    args = parser.parse_args()

    _, batch = KINDS[args.kind]
    seeds = range(args.first, args.first + args.count)
    batches = [seeds[i:i + batch] for i in range(0, len(seeds), batch)]
    total, faults = Counter(), 0
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    for counts, found in pool.map(lambda b: run_batch(b, args), batches):
        total += counts
        faults += len(found)
        for fault in found:
            print(f"FAULT: {fault}", flush=True)
        if faults and args.stop:
            break
    pool.shutdown(cancel_futures=True)
    for name, count in sorted(total.items()):
        print(f"{name}: {count}")
    print(f"faults: {faults}")
    asked = total["decided"] + total["undecided"]
    if total["decided"] <= LEAST_DECIDED * asked:
        print(f"too few are decided: {total['decided']} of {asked}")
        return 1
    return 1 if faults else 0


sys.exit(main())
