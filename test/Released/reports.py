# RUN: rm -rf %t && mkdir %t && cd %t && cp %S/Inputs/c/* .
# RUN: exits.sh 1 %hornbeam --format=json --invariants loop.c > loop.json
# RUN: python3 %s %S/Inputs/stored/reports/loop.json loop.json
# RUN: exits.sh 3 %hornbeam --format=json opaque.c > opaque.json
# RUN: python3 %s %S/Inputs/stored/reports/opaque.json opaque.json
"""A new JSON report has all that release 0.1.0 gave. Usage: OLD NEW

Fields may be added. Prose, times, the invariants found and the notes between
the inputs may change, but not their types.
"""

import json
import sys
from pathlib import Path

PLACE = ["file", "line", "column", "function"]


def fields(value, path="report"):
    """The path and type of each value. A list's items share one path."""
    yield path, type(value).__name__
    if isinstance(value, dict):
        for key, item in value.items():
            yield from fields(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from fields(item, f"{path}[]")


def pick(record, keys):
    return {key: record.get(key) for key in keys}


def facts(report):
    results = [
        (pick(result, [*PLACE, "kind", "verdict", "condition"]),
         [pick(note, [*PLACE, "input", "value"])
          for note in result.get("trace", []) if "input" in note])
        for result in report["results"]]
    return results, [pick(invariant, [*PLACE, "kind"])
                     for invariant in report["invariants"]]


old, new = (json.loads(Path(name).read_text()) for name in sys.argv[1:])
if lost := set(fields(old)) - set(fields(new)):
    sys.exit(f"missing, or of another type: {sorted(lost)}")
if facts(old) != facts(new):
    sys.exit(f"it was: {facts(old)}\nit is:  {facts(new)}")
