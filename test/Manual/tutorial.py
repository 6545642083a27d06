# RUN: rm -rf %t && mkdir -p %t/include && cd %t
# RUN: cp %S/../../lib/Headers/hornbeam.h include
# RUN: python3 %s %S/../../docs/tutorial.md %t/include
"""Follows the tutorial as a reader would. Usage: PAGE HEADERS

A block of C or TOML is the file that its first line names, and a diff changes
the C. Each command of a console block must print what follows it, where `...`
stands for any text on one line.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def apply_diff(source, diff):
    def side(marks):
        return "".join(line[1:] for line in diff.splitlines(keepends=True)
                       if line[0] in marks)

    text = source.read_text()
    if text.count(side(" -")) != 1:
        sys.exit(f"this does not apply:\n{diff}")
    source.write_text(text.replace(side(" -"), side(" +")))


def run(session):
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", session, re.MULTILINE)
    for command, shown in steps:
        output = subprocess.run(["bash", "-c", command], text=True,
                                stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT).stdout
        if not re.fullmatch(".*".join(map(re.escape, shown.split("..."))),
                            output):
            sys.exit(f"$ {command}\n{output}but the page has:\n{shown}")
    return len(steps)


def main():
    page, os.environ["CPATH"] = sys.argv[1:]
    source, commands = None, 0
    for language, text in BLOCK.findall(Path(page).read_text()):
        if language == "c":
            source = Path(text.split()[1])
        if language in ("c", "toml"):
            Path(text.split()[1]).write_text(text)
        elif language == "diff":
            apply_diff(source, text)
        else:
            commands += run(text)
    if commands != Path(page).read_text().count("\n$ "):
        sys.exit("the page has a command that did not run")


main()
