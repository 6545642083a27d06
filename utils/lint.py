#!/usr/bin/env python3
"""Run every linter on the files in git. Usage: lint.py BUILD_FOLDER

clang-tidy is slow, so a clean result is remembered under a hash of the
preprocessed source, the configuration and the tool's version.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"),
             "hornbeam-clang-tidy")
TIDY = "clang-tidy-19"


def output_of(command: list[str], folder: Path = ROOT) -> bytes:
    return subprocess.run(command, cwd=folder, check=True,
                          stdout=subprocess.PIPE).stdout


def tracked(*patterns: str) -> list[str]:
    names = output_of(["git", "ls-files", "--cached", "--others",
                       "--exclude-standard", *patterns]).decode().splitlines()
    return [name for name in names if (ROOT / name).exists()]


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def preprocessed(entry: dict[str, str]) -> bytes:
    """The source as clang-tidy sees it, whatever folder the clone is in."""
    words = shlex.split(entry["command"])
    del words[words.index("-o"):words.index("-o") + 2]
    words.remove("-c")
    text = output_of([*words, "-E", "-C", "-dD"], Path(entry["directory"]))
    return (" ".join(words).encode() + text).replace(bytes(ROOT), b"")


def tidy_passes(entry: dict[str, str], build: Path, setup: bytes) -> bool:
    stamp = CACHE / hashlib.sha256(setup + preprocessed(entry)).hexdigest()
    if not stamp.exists():
        if not passes([TIDY, "--quiet", "-p", str(build), entry["file"]]):
            return False
        stamp.touch()
    return True


def tidy_all(build: Path) -> bool:
    CACHE.mkdir(parents=True, exist_ok=True)
    setup = output_of([TIDY, "--version"]) + b"".join(
        (ROOT / name).read_bytes() for name in tracked("*.clang-tidy"))
    sources = {str(ROOT / name) for name in tracked("*.cpp")}
    commands = json.loads((build / "compile_commands.json").read_text())
    entries = [entry for entry in commands if entry["file"] in sources]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(
            lambda entry: tidy_passes(entry, build, setup), entries)))


def main() -> int:
    formatted = tracked("*.cpp", "*.h", "lib/*.c", "docs/*.c")
    typed = [tracked("utils/*.py"), tracked("tools/hornbeam-bench/*.py")]
    results = {
        "clang-format": passes(
            ["clang-format-19", "--dry-run", "--Werror", *formatted]),
        "shellcheck": passes(["shellcheck", *tracked("*.sh", ".ci/run")]),
        "flake8": passes(["flake8", *tracked("*.py")]),
        "mypy": all([passes(["mypy", "--strict", *files]) for files in typed]),
        "clang-tidy": tidy_all(Path(sys.argv[1]).resolve()),
    }
    for name, passed in results.items():
        print(f"{name}: {'clean' if passed else 'FAILED'}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
