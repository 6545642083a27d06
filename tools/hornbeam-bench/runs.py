"""Timed runs, and the files that record them."""

import contextlib
import csv
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tasks import Task, read_rows

COLUMNS = ["path", "answer", "seconds", "limit"]


@dataclass(frozen=True)
class Run:
    answer: str
    seconds: float


Results = dict[str, dict[str, Run]]


def run(command: list[str], limit: float) -> Run:
    start = time.monotonic()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          start_new_session=True) as solver:
        try:
            words = solver.communicate(timeout=limit)[0].split()
            answer = words[0].decode(errors="replace") if words else ""
        except subprocess.TimeoutExpired:
            answer = "unknown"
        seconds = time.monotonic() - start
        with contextlib.suppress(ProcessLookupError):
            os.killpg(solver.pid, signal.SIGKILL)
    return Run(answer if answer in ("sat", "unsat", "unknown") else "error",
               seconds)


def recorded(path: Path, limit: float) -> dict[str, Run]:
    """The earlier runs that had at least as much time."""
    if not path.exists():
        path.write_text("\t".join(COLUMNS) + "\n")
    return {row["path"]: Run(row["answer"], float(row["seconds"]))
            for row in read_rows(path, COLUMNS).values()
            if float(row["limit"]) >= limit}


def show_progress(done: int, total: int) -> None:
    width = 40
    if sys.stderr.isatty():
        bar = "#" * (width * done // total)
        print(f"\r[{bar:{width}}] {done}/{total}", file=sys.stderr,
              end="\n" if done == total else "", flush=True)


def run_all(solvers: dict[str, list[str]], tasks: list[Task], limit: float,
            folder: Path, parallel: int) -> Results:
    results = {name: recorded(folder / f"{name}.tsv", limit)
               for name in solvers}
    pending = [(name, task) for task in tasks for name in solvers
               if task.name not in results[name]]
    pool = ThreadPoolExecutor(parallel)
    try:
        finished = pool.map(
            lambda job: run([*solvers[job[0]], str(job[1].file)], limit),
            pending)
        for done, ((name, task), one) in enumerate(zip(pending, finished), 1):
            results[name][task.name] = one
            with (folder / f"{name}.tsv").open("a", newline="") as file:
                csv.writer(file, delimiter="\t", lineterminator="\n").writerow(
                    [task.name, one.answer, f"{one.seconds:.3f}", limit])
            show_progress(done, len(pending))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
