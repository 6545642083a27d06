"""Hornbeam's verdicts on a C program, against the truth."""

import json
import shlex
import subprocess
from collections import Counter
from pathlib import Path

CONTRADICTS = {"holds": {"violated", "unreachable"},
               "fails": {"proved", "unreachable"},
               "never runs": {"violated"}}


def as_bitcode(files, flags, folder):
    """Compiles C files, so that Hornbeam gets what the optimiser leaves."""
    subprocess.run(["clang", "-w", "-g", "-c", "-emit-llvm", *flags, *files],
                   cwd=folder, check=True)
    return [str(Path(file).with_suffix(".bc")) for file in files]


def judge(name, arguments, truths, timeout, folder):
    """`truths` has a key of CONTRADICTS for each (file, line)."""
    command = ["hornbeam", "-w", "--jobs=1", f"--timeout={timeout}",
               *arguments]
    # For whoever debugs a folder that `campaign.py --keep` has left.
    Path(folder, "command.sh").write_text(
        f'cd "$(dirname "$0")" && {shlex.join(command)} "$@"\n')
    run = subprocess.run([*command, "--format=json"], cwd=folder,
                         capture_output=True, text=True)
    if run.returncode not in (0, 1, 3):
        return Counter(), [f"{name}: status {run.returncode}: {run.stderr}"]

    counts, faults = Counter(programs=1), []
    for result in json.loads(run.stdout)["results"]:
        place = result["file"], result["line"]
        verdict, reason = result["verdict"], result.get("reason", "")
        counts["undecided" if verdict == "unknown" else "decided"] += 1
        # The interpreter turns a wrong counterexample into `unknown`.
        if verdict == "unknown" and any(
                sign in reason for sign in
                ("does not count", "died", "ended with", "did not pass")):
            faults.append(f"{name}: line {place[1]}: {reason}")
        elif verdict in CONTRADICTS.get(truths.get(place), ()):
            faults.append(f"{name}: line {place[1]} {truths[place]}, "
                          f"but is {verdict}")
        elif place not in truths and verdict != "unknown":
            faults.append(f"{name}: no assertion is at {place}")
    return counts, faults
