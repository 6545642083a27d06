#!/usr/bin/env python3
"""mutants.py BUILD_FOLDER plants mistakes in the provers, one at a time, in a
copy of the source. The exhaustive campaign must catch each."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
MISTAKES = [
    ("every comparison is signed", "Encode/Integers.cpp",
     "bool IsSigned = CmpInst::isSigned(Test);", "bool IsSigned = true;"),
    (">> fills with zeros", "Encode/Integers.cpp",
     "wrapped(A, Op == Instruction::AShr)", "wrapped(A, false)"),
    ("the divisor's sign is lost", "Encode/Integers.cpp",
     "sgn(Divisor.Low)", "1"),
    ("a difference has too narrow a range", "Encode/Intervals.cpp",
     "A.Low - B.High, A.High - B.Low", "A.Low - B.Low, A.High - B.High"),
    ("<= on bit-vectors is <", "Encode/BitVectors.cpp",
     "Z3_mk_bvsle", "Z3_mk_bvslt"),
    ("no cast extends the sign", "Encode/LowerInstruction.cpp",
     "isa<SExtInst>(I))", "false)"),
    ("a store hits every possible target", "Encode/Storage.cpp",
     "Owners.size() == 1 ? boolean(true) : IsChosen", "boolean(true)"),
    ("globals start with any value", "Encode/Storage.cpp",
     "E.assign(Initialised, InitialValues);", ""),
    ("a callee's callee changes nothing", "Encode/Liveness.cpp",
     "Changed |= Caller->Modified |= Callee->Modified;", ""),
    ("a join takes the other branch's value", "Encode/LargeBlock.cpp",
     "choice(Taken[I],", "choice(negation(Taken[I]),"),
    ("merged paths swap their values", "Execute/Symbolic/Control.cpp",
     "merge(IsFirst, Own, Other)", "merge(IsFirst, Other, Own)"),
    ("a fact holds on every path", "Execute/Symbolic/Paths.cpp",
     "return Here->continues(*Since);", "return Since != nullptr;"),
    ("a read misses a symbolic write", "Execute/Symbolic/Contents.cpp",
     "Contents::Write{Offset, Value,", "Contents::Write{~Offset, Value,"),
    ("a signed comparison has no bias", "Execute/Bits/Logic.cpp",
     "APInt::getSignMask(X.width())", "APInt(X.width(), 0)"),
]


def configure(original, copy):
    for name in ("cmake", "docs", "include", "lib", "tools"):
        shutil.copytree(HERE.parent.parent / name, copy / name)
    shutil.copy(HERE.parent.parent / "CMakeLists.txt", copy)
    settings = re.findall(r"^((?:CMAKE_C\w*_COMPILER(?:_LAUNCHER)?|HORNBEAM_"
                          r"(?:WERROR|LLVM_VERSION))):\w+(=.*)$",
                          (original / "CMakeCache.txt").read_text(), re.M)
    subprocess.run(["cmake", "-S", copy, "-B", copy / "build", "-G", "Ninja",
                    "-DHORNBEAM_TESTS=OFF",
                    *(f"-D{name}{value}" for name, value in settings)],
                   check=True, stdout=subprocess.DEVNULL)


def first_fault(copy):
    environment = os.environ | {
        "CCACHE_BASEDIR": str(copy),
        "PATH": f"{copy}/build/bin:{os.environ['PATH']}"}
    subprocess.run(["ninja", "-C", copy / "build", "hornbeam",
                    "hornbeam-solve"], env=environment, check=True,
                   stdout=subprocess.DEVNULL)
    output = subprocess.run(
        [HERE / "campaign.py", "exhaustive", "600", "--stop", "--timeout=0.5"],
        env=environment, stdout=subprocess.PIPE, text=True).stdout
    return next(iter(re.findall("^FAULT: (.*)", output, re.M)), None)


def main(copy):
    configure(Path(sys.argv[1]), copy)
    missed = 0
    for name, file, right, wrong in MISTAKES:
        path = copy / "lib/Transforms" / file
        source = path.read_text()
        if source.count(right) != 1:
            sys.exit(f"{file} does not have '{right}' exactly once")
        path.write_text(source.replace(right, wrong))
        fault = first_fault(copy)
        path.write_text(source)
        missed += fault is None
        print(f"{name}: {fault or 'MISSED'}", flush=True)
    return 1 if missed else 0


with tempfile.TemporaryDirectory() as scratch:
    sys.exit(main(Path(scratch)))
