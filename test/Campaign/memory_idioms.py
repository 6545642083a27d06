"""Reads the ways of using memory that are listed in idioms/*.txt.

An idiom is a piece of C with holes:

    == name: what it does
    types and functions, if it needs any
    --
    statements

The statements may read the inputs `a` and `b`. They leave their results in
`uint32_t x`, in the pointers `cell *p` and `cell *q`, or in the cells that
these point to. `cell` is an unsigned type, and the bits TAGS are zero in the
address of each.

    `one @ other`  one of the alternatives
    $T, $U         unsigned types       } the same
    $S             a signed type        } throughout
    $N             2, 3 or 4            } the idiom
    $value         a uint32_t
    $below(4)      a number from 0 to 3, constant or not
    $test          a condition
    $pointer       the address of a cell
    $helper        what comes before a function's type

However its holes are filled, an idiom must be free of undefined behaviour,
the rules on effective types aside. Its results must not depend on addresses or
padding. It must leave `p` and `q` pointing to cells that outlive it, and write
any global variable of its own before reading it. Names outside its statements
must differ from those of the other idioms.
"""

import re
from pathlib import Path
from typing import NamedTuple


class Idiom(NamedTuple):
    name: str
    definitions: str
    statements: str


def parse(section):
    title, text = section.split("\n", 1)
    definitions, _, statements = text.rpartition("\n--\n")
    return Idiom(title.split(":")[0], definitions, statements.strip())


def read(path):
    _, *sections = re.split("^== ", path.read_text(), flags=re.M)
    return [parse(section) for section in sections]


IDIOMS = [idiom
          for path in sorted(Path(__file__).parent.glob("idioms/*.txt"))
          for idiom in read(path)]
