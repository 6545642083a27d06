"""Random Horn systems: enumeration against the engines, z3 and cvc5."""

import json
import signal
import subprocess
from collections import Counter

import second_checker


def answers_of(command, scripts):
    """The lines that a solver prints for each script."""
    text = "".join(f'{script}\n(echo "next")\n' for script in scripts)
    output = subprocess.run(command, input=text, capture_output=True,
                            text=True).stdout.replace('"next"', "next")
    parts = [part.split() for part in output.split("next\n")[:-1]]
    return parts + [["no answer"]] * (len(scripts) - len(parts))


def run(seeds, *_):
    own = subprocess.run(["hornbeam-horn-systems", str(seeds.start),
                          str(seeds.stop)], stdout=subprocess.PIPE, text=True)
    cases = [json.loads(line) for line in own.stdout.splitlines()]
    counts, faults, certified = Counter(), [], []
    if own.returncode == -signal.SIGALRM:
        counts, faults = run(seeds[len(cases) + 1:])
        counts["systems stopped at the hard limit"] += 1
    elif own.returncode != 0:
        return counts, [f"horn {seeds}: status {own.returncode}"]
    counts["systems"] += len(cases)
    for case in cases:
        for answer in case["answers"]:
            name = f"horn seed {case['seed']}, {answer['by']}"
            if answer["verdict"] == case["truth"]:
                counts["decided"] += 1
                certified.append((name, "\n".join(
                    second_checker.queries(case["system"], answer["text"]))))
            elif answer["verdict"] != "unknown":
                faults.append(f"{name}: wrong verdict")
            elif "certificate" in answer["text"]:
                faults.append(f"{name}: {answer['text']}")
            elif "linear clauses" in answer["text"]:
                counts["not for that engine"] += 1
            else:
                counts["undecided"] += 1

    cvc5 = ["cvc5", "--incremental", "--force-logic=ALL", "--tlimit-per=2000"]
    for (name, _), lines in zip(certified, answers_of(
            cvc5, [script for _, script in certified])):
        if set(lines) - {"unsat", "unknown"} or not lines:
            faults.append(f"{name}: cvc5 says {' '.join(lines)}")
        counts["cvc5 cannot tell" if "unknown" in lines else
               "cvc5 accepts"] += 1

    # Enumeration and cvc5 outvote z3, so a difference is only counted.
    for case, lines in zip(cases, answers_of(
            ["z3", "-in", "-t:200"],
            [case["system"] + "(reset)" for case in cases])):
        counts["z3 agrees" if lines == [case["truth"]] else
               "z3 differs" if lines in (["sat"], ["unsat"]) else
               "z3 cannot tell"] += 1
    return counts, faults
