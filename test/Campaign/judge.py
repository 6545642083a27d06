"""Each prover's verdicts on a C program, against the truth and the others'."""

import json
import re
import shlex
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

PROVERS = ["abstract", "execute", "horn"]
CONTRADICTS = {"holds": {"violated", "unreachable"},
               "fails": {"proved", "unreachable"},
               "never runs": {"violated"}}


def as_bitcode(files, flags, folder):
    """Compiles C files, so that Hornbeam gets what the optimiser leaves."""
    subprocess.run(["clang", "-w", "-g", "-c", "-emit-llvm", *flags, *files],
                   cwd=folder, check=True)
    return [str(Path(file).with_suffix(".bc")) for file in files]


def find_fault(result, truths):
    place = result["file"], result["line"]
    verdict, reason = result["verdict"], result.get("reason", "")
    # The interpreter turns a wrong counterexample into `unknown`.
    if verdict == "unknown":
        signs = "does not count", "died", "ended with", "did not pass"
        return reason if any(sign in reason for sign in signs) else None
    if truths is None or result["kind"] != "assertion":
        return None
    if place not in truths:
        return "no assertion is there"
    if verdict in CONTRADICTS[truths[place]]:
        return f"it {truths[place]}, but is {verdict}"
    return None


def judge(name, arguments, truths, timeout, folder, also_together=False):
    """`truths` has a key of CONTRADICTS for each (file, line). If it is None,
    the provers are only compared."""
    command = ["hornbeam", "-w", "--jobs=1", f"--timeout={timeout}",
               *arguments]
    # For whoever debugs a folder that `campaign.py --keep` has left.
    Path(folder, "command.sh").write_text(
        f'cd "$(dirname "$0")" && {shlex.join(command)} "$@"\n')
    counts, faults = Counter(programs=1), []
    verdicts = defaultdict(dict)
    for prover in PROVERS + [",".join(PROVERS)] * also_together:
        run = subprocess.run(
            [*command, f"--provers={prover}", "--format=json"], cwd=folder,
            capture_output=True, text=True)
        if run.returncode not in (0, 1, 3):
            faults.append(f"{name}: status {run.returncode}: {run.stderr}")
            continue
        report = json.loads(run.stdout)
        faults += [f"{name}: {warning}" for warning in report["warnings"]
                   if "symbolic execution" in warning
                   or "abstract interpretation" in warning]
        for result in report["results"]:
            key = result["line"], result["column"], result["kind"], \
                result["file"]
            verdicts[key][prover] = result["verdict"]
            if prover in PROVERS and result["verdict"] != "unknown":
                counts[f"decided by {prover}"] += 1
            if fault := find_fault(result, truths):
                faults.append(f"{name}: {prover}: line {key[0]}: {fault}")

    audit = subprocess.run([*command, "--audit"], cwd=folder,
                           capture_output=True, text=True)
    report = audit.stdout + audit.stderr
    counts["audited values"] += sum(
        map(int, re.findall(r"passed: (\d+) values", report)))
    faults += [f"{name}: {line}" for line in report.splitlines()
               if re.search(r"audit .* failed|died|ended with", line)]

    for key, by_prover in verdicts.items():
        given = set(by_prover.values()) - {"unknown"}
        counts["decided" if given else "undecided"] += 1
        if "violated" in given and len(given) > 1:
            faults.append(f"{name}: line {key[0]}: the provers disagree on "
                          f"its {key[2]}: {by_prover}")
    return counts, faults
