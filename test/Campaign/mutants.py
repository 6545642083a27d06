#!/usr/bin/env python3
"""mutants.py BUILD_FOLDER [FOLDER...] plants mistakes in the provers, or in
those of some folders, one at a time, in a copy of the source. The unit tests
must catch each in a domain, and the exhaustive campaign each of the others."""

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
    ("a failed test counts as passed", "Abstract/Values/Assume.cpp",
     ": CmpInst::getInversePredicate(Test),", ": Test,"),
    ("a congruence survives wraparound", "Abstract/Domains/Arithmetic.cpp",
     "FitsSigned || fits(Op, true, Left, Right).is(1)", "FitsSigned || true"),
    (">> knows zeros for its sign", "Abstract/Domains/Arithmetic.cpp",
     "KnownBits::ashr(X, Y)", "KnownBits::lshr(X, Y)"),
    ("a relation need hold on one side only",
     "Abstract/Fixpoint/Relations.cpp",
     "Most = std::max(Most, Left.Known", "Most = std::min(Most, Left.Known"),
    ("a fixpoint ignores intervals", "Abstract/Fixpoint/Widening.cpp",
     "Allowed.join(Right.Known.tightNumberOf(Own.Value)) != Allowed",
     "Allowed.isEmpty()"),
    ("a store replaces each possible target", "Abstract/Memory/Accesses.cpp",
     "All.size() == 1 && Holder->IsSingle}", "Holder->IsSingle}"),
]


def configure(original, copy):
    for name in ("cmake", "docs", "include", "lib", "test", "tools"):
        shutil.copytree(HERE.parent.parent / name, copy / name)
    shutil.copy(HERE.parent.parent / "CMakeLists.txt", copy)
    settings = re.findall(r"^((?:CMAKE_C\w*_COMPILER(?:_LAUNCHER)?|HORNBEAM_"
                          r"(?:WERROR|LLVM_VERSION))):\w+(=.*)$",
                          (original / "CMakeCache.txt").read_text(), re.M)
    subprocess.run(["cmake", "-S", copy, "-B", copy / "build", "-G", "Ninja",
                    *(f"-D{name}{value}" for name, value in settings)],
                   check=True, stdout=subprocess.DEVNULL)


def build(copy, *targets):
    subprocess.run(["ninja", "-C", copy / "build", *targets], check=True,
                   env=os.environ | {"CCACHE_BASEDIR": str(copy)},
                   stdout=subprocess.DEVNULL)


def first_failed_test(copy):
    build(copy, "hornbeam-unit-tests")
    output = subprocess.run(
        [copy / "build/test/hornbeam-unit-tests", "--gtest_fail_fast",
         "--gtest_filter=Domains.*"],
        stdout=subprocess.PIPE, text=True).stdout
    return next(iter(re.findall(r"FAILED +\] (\S+)", output)), None)


def first_fault(copy):
    build(copy, "hornbeam", "hornbeam-solve")
    environment = os.environ | {
        "PATH": f"{copy}/build/bin:{os.environ['PATH']}"}
    output = subprocess.run(
        [HERE / "campaign.py", "exhaustive", "600", "--stop", "--timeout=0.5"],
        env=environment, stdout=subprocess.PIPE, text=True).stdout
    return next(iter(re.findall("^FAULT: (.*)", output, re.M)), None)


def main(copy):
    configure(Path(sys.argv[1]), copy)
    missed = 0
    for name, file, right, wrong in MISTAKES:
        if sys.argv[2:] and Path(file).parts[0] not in sys.argv[2:]:
            continue
        path = copy / "lib/Transforms" / file
        source = path.read_text()
        if source.count(right) != 1:
            sys.exit(f"{file} does not have '{right}' exactly once")
        path.write_text(source.replace(right, wrong))
        judge = first_failed_test if "/Domains/" in file else first_fault
        fault = judge(copy)
        path.write_text(source)
        missed += fault is None
        print(f"{name}: {fault or 'MISSED'}", flush=True)
    return 1 if missed else 0


with tempfile.TemporaryDirectory() as scratch:
    sys.exit(main(Path(scratch)))
