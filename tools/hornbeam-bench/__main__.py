"""Run Horn solvers side by side on a folder of tasks.

Writes NAME.tsv for each solver, table.md and cactus.svg. Results that are
already in the output folder are kept, so a run can be resumed or extended.
Exit status: 0, 1 if answers contradict each other or a label, 2 for bad usage.
"""

import argparse
import shlex
import shutil
import sys
from pathlib import Path

import cactus
import runs
import table
import tasks

PEERS = {"z3": ["z3"], "golem": ["golem"], "eldarica": ["eld"],
         "loat": ["loat", "--format", "horn"]}


def installed_solvers() -> dict[str, list[str]]:
    own = Path(sys.argv[0]).resolve().with_name("hornbeam-solve")
    return {"hornbeam": [str(own)]} | {
        name: words for name, words in PEERS.items() if shutil.which(words[0])}


def named_command(text: str) -> tuple[str, list[str]]:
    name, _, command = text.partition("=")
    words = shlex.split(command)
    if not name or "/" in name or not words:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=COMMAND")
    if not shutil.which(words[0]):
        raise argparse.ArgumentTypeError(f"cannot find '{words[0]}'")
    return name, words


def positive(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="hornbeam-bench", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds the tasks, and maybe "
                        "a tasks.tsv with the columns path, group, expected")
    parser.add_argument("--solver", type=named_command, action="append",
                        metavar="NAME=COMMAND",
                        help="default: hornbeam and the installed peers")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--output", type=Path, default=Path("results"),
                        metavar="DIR")
    parser.add_argument("--every", type=positive, default=1, metavar="N",
                        help="take every Nth task")
    parser.add_argument("--parallel", type=positive, default=1, metavar="N",
                        help="runs at once, for solvers that use one core")
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    chosen = tasks.find(args.folder)[::args.every]
    args.output.mkdir(parents=True, exist_ok=True)
    results = runs.run_all(dict(args.solver or installed_solvers()), chosen,
                           args.timeout, args.output, args.parallel)
    summary = table.Summary(chosen, results, args.timeout)
    (args.output / "table.md").write_text(summary.markdown())
    (args.output / "cactus.svg").write_text(
        cactus.draw(summary.times, len(chosen), args.timeout))
    print(summary.markdown(), end="")
    return 1 if summary.conflicts else 0


try:
    sys.exit(main())
except (OSError, ValueError) as error:
    print(f"hornbeam-bench: error: {error}", file=sys.stderr)
    sys.exit(2)
except KeyboardInterrupt:
    sys.exit("hornbeam-bench: interrupted; the same command goes on from here")
