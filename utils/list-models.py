#!/usr/bin/env python3
"""Rewrite the table of modelled functions in docs/library.md from the models.

With --check, only say whether it is up to date.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "library.md"
HEAD = "| File | Functions and variables |\n|---|---|\n"


def table() -> str:
    rows = []
    for source in sorted((ROOT / "lib/Transforms/Library").glob("*.c")):
        names = sorted(set(re.findall(r"(?:MODEL|THREADED)\((\w+)\)",
                                      source.read_text())))
        shown = [f"`{name}`" for name in names
                 if not name.startswith("__hornbeam_")]
        if shown:
            rows.append(f"| `{source.name}` | {' '.join(shown)} |\n")
    return HEAD + "".join(rows)


def main() -> int:
    old = PAGE.read_text()
    new = old[:old.index(HEAD)] + table()
    if sys.argv[1:] != ["--check"]:
        PAGE.write_text(new)
    elif new != old:
        print(f"{PAGE} is out of date; run utils/list-models.py")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
