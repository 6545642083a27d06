//===- Library.cpp - The C library ----------------------------------------===//

#include "Library/Library.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam::library {

bool hasName(StringRef Name) {
  static const DenseSet<StringRef> All = [] {
    SmallVector<StringRef> Words;
    for (StringRef Line : split(Names, '\n'))
      if (!Line.starts_with("#"))
        SplitString(Line, Words);
    return DenseSet<StringRef>(Words.begin(), Words.end());
  }();
  return All.contains(Name);
}

static DenseSet<StringRef> namesAfter(StringRef Macro) {
  DenseSet<StringRef> Found;
  for (StringRef Rest : drop_begin(split(Models, Macro)))
    Found.insert(Rest.split(')').first);
  return Found;
}

bool hasModel(StringRef Name) {
  static const DenseSet<StringRef> All = namesAfter("MODEL(");
  return All.contains(Name);
}

bool hasThreadedModel(StringRef Name) {
  static const DenseSet<StringRef> All = namesAfter("THREADED(");
  return All.contains(Name);
}

Expected<std::unique_ptr<Module>> compileModels(const Module &Program) {
  TimeTraceScope Timer("Compile the library");
  for (StringRef Bitcode : compiledModels())
    if (expectedToOptional(getBitcodeTargetTriple({Bitcode, "models"})) ==
        Triple(Program.getTargetTriple()).str())
      return parseBitcodeFile({Bitcode, "models"}, Program.getContext());
  Invocation Call{
      {"-fno-builtin", "-w", "-x", "c"}, (Primitives + Models).str(), "", true};
  if (std::string Target = Triple(Program.getTargetTriple()).str();
      !Target.empty())
    Call.Args.push_back("--target=" + Target);
  Expected<std::string> Bitcode = compileToBitcode("-", Call);
  if (!Bitcode)
    return Bitcode.takeError();
  return parseBitcodeFile({*Bitcode, "models"}, Program.getContext());
}

} // namespace hornbeam::library
