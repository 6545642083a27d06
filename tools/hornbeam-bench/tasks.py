"""The tasks in a folder."""

import codecs
import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Task:
    name: str
    file: Path
    group: str
    expected: str


def read_text(path: Path) -> str:
    data = path.read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{path}:{line}: this is not UTF-8") from error


def read_rows(path: Path, columns: list[str]) -> dict[int, dict[str, str]]:
    """By line. Each must have a value in each of `columns`."""
    table = csv.reader(io.StringIO(read_text(path), newline=""),
                       delimiter="\t")
    names = [name.strip().lower() for name in next(table, [])]
    rows = {table.line_num: dict(zip(names, map(str.strip, cells)))
            for cells in table if "".join(cells).strip()}
    for line, row in rows.items():
        for column in columns:
            if not row.get(column):
                raise ValueError(f"{path}:{line}: no value for '{column}'")
    return rows


def listed(listing: Path) -> Iterator[Task]:
    for line, row in read_rows(listing, ["path"]).items():
        task = Task(row["path"], listing.parent / row["path"],
                    row.get("group", ""), row.get("expected", "").lower())
        if not task.file.is_file():
            raise ValueError(f"{listing}:{line}: no file '{task.name}'")
        if task.expected not in ("sat", "unsat", ""):
            raise ValueError(f"{listing}:{line}: '{row['expected']}' is "
                             "neither sat nor unsat")
        yield task


def find(folder: Path) -> list[Task]:
    if (listing := folder / "tasks.tsv").exists():
        found = list(listed(listing))
    else:
        found = [Task(str(file.relative_to(folder)), file, "", "")
                 for file in sorted(folder.rglob("*")) if file.is_file()
                 and file.name.lower().endswith((".smt2", ".smt2.gz"))]
    if not found:
        raise ValueError(f"'{folder}' has no task: no row in a tasks.tsv, or "
                         "else no .smt2 file")
    return found
