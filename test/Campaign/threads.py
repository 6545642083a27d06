"""Programs with threads, against an enumeration of all their schedules."""

import json
import shlex
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

from judge import PROVERS, find_fault
from thread_generator import Program
from thread_schedules import TooLarge, Truth

# Each check changes where threads yield, so each also runs without the other.
CHECKS = [[], ["race"], [], ["deadlock"], ["race", "deadlock"]]


def contradictions(results, truth, kinds):
    """A line may have several properties of a kind, or none."""
    verdicts = defaultdict(set)
    for result in results:
        verdicts[result["kind"], result["line"]].add(result["verdict"])
    for (kind, line), given in verdicts.items():
        if "violated" in given and line not in truth.failing[kind]:
            yield f"line {line}: its {kind} holds, but is violated"
        if "unreachable" in given and line in truth.reached:
            yield f"line {line} is reached"
    for kind in kinds:
        for line in truth.failing[kind]:
            if not verdicts[kind, line] & {"violated", "unknown"}:
                yield f"line {line}: its {kind} fails, but is not reported"


def run(seeds, timeout, folder):
    seed = seeds[0]
    program = Program(seed)
    try:
        truth = Truth(program)
    except TooLarge:
        return Counter({"too many states": 1}), []
    Path(folder, "threads.c").write_text("\n".join(program.lines) + "\n")
    checks = CHECKS[seed % len(CHECKS)]
    command = ["hornbeam", "-w", "--jobs=1", f"--timeout={timeout}",
               *(f"--check={kind}" for kind in checks), "threads.c"]
    Path(folder, "command.sh").write_text(
        f'cd "$(dirname "$0")" && {shlex.join(command)} "$@"\n')

    counts, faults, is_decided = Counter(programs=1), [], defaultdict(bool)
    for kind in ["assertion", *checks]:
        counts[f"lines that fail: {kind}"] += len(truth.failing[kind])
    for prover in PROVERS:
        name = f"threads {seed}: {prover}"
        done = subprocess.run(
            [*command, f"--provers={prover}", "--format=json"], cwd=folder,
            capture_output=True, text=True)
        if done.returncode not in (0, 1, 3):
            faults.append(f"{name}: status {done.returncode}: {done.stderr}")
            continue
        results = json.loads(done.stdout)["results"]
        faults += [f"{name}: {fault}" for fault in
                   contradictions(results, truth, ["assertion", *checks])]
        for result in results:
            if fault := find_fault(result, None):
                faults.append(f"{name}: line {result['line']}: {fault}")
            key = result["line"], result["column"], result["kind"]
            is_decided[key] |= result["verdict"] != "unknown"
            counts[f"decided by {prover}"] += result["verdict"] != "unknown"
    counts.update("decided" if each else "undecided"
                  for each in is_decided.values())
    return counts, faults
