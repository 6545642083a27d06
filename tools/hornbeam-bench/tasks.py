"""The tasks in a folder."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Task:
    name: str
    file: Path
    group: str
    expected: str


def read_rows(path: Path, columns: list[str]) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for line, row in enumerate(rows, 2):
        for column in columns:
            if not row.get(column):
                raise ValueError(f"{path}:{line}: no value for '{column}'")
    return rows


def find(folder: Path) -> list[Task]:
    listing = folder / "tasks.tsv"
    if listing.exists():
        found = [Task(row["path"], folder / row["path"],
                      row.get("group") or "", row.get("expected") or "")
                 for row in read_rows(listing, ["path"])]
    else:
        found = [Task(str(file.relative_to(folder)), file, "", "")
                 for file in sorted(folder.rglob("*"))
                 if file.name.lower().endswith((".smt2", ".smt2.gz"))]
    for task in found:
        if not task.file.is_file():
            raise ValueError(f"{listing}: there is no file '{task.name}'")
    if not found:
        raise ValueError(f"'{folder}' has no tasks.tsv and no .smt2 file")
    return found
