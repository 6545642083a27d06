//===- Compile.cpp - Objects with their bitcode ---------------------------===//

#include "Compile.h"
#include "Dependencies.h"
#include "hornbeam/Driver/ObjectFile.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace hornbeam::cc {

static Records compileOne(const Command &Call, const CompilerArgs::Input &File,
                          SourceUse Use) {
  Records Result;
  if (!File.isC())
    return Result;
  Expected<SourceFile> Source = Call.source(File, Use);
  Expected<std::string> Bitcode =
      Source ? compileSource(*Source, /*IsQuiet=*/true) : Source.takeError();
  if (Bitcode)
    Result.Modules.push_back(std::move(*Bitcode));
  else
    Result.Failures.push_back(toString(Bitcode.takeError()));
  return Result;
}

SecondCompilation::SecondCompilation(const Command &Call,
                                     ArrayRef<CompilerArgs::Input> Files,
                                     SourceUse Use)
    : Count(Files.size()), Child(OrExit(Process::fork([&](int Pipe) {
        for (const CompilerArgs::Input &File : Files)
          sendMessage(Pipe, {compileOne(Call, File, Use).write()});
      }))) {}

std::vector<Records> SecondCompilation::finish() {
  Child->readAll();
  StringRef Stream = Child->Output;
  std::vector<Records> All(Count);
  for (Records &Each : All) {
    if (std::optional<Message> Fields = takeMessage(Stream))
      OrExit(Each.read(Fields->front()));
    else
      Each.Failures.push_back("its second compilation " + Child->failure());
  }
  return All;
}

static void warnOfFailure(const CompilerArgs::Input &File,
                          ArrayRef<std::string> Causes) {
  for (const std::string &Cause : Causes)
    warn("'" + File.Path + "' will not be verified: " + Cause);
}

static Error complete(StringRef Path, Records &New) {
  Expected<ObjectFile> Object = ObjectFile::read(Path);
  if (!Object)
    return Object.takeError();
  if (!New.Modules.empty())
    New.Interfaces.push_back(Object->Seen);
  return attach(New, Path);
}

/// Clang gets the command as it is, and its objects get their records later.
static int compileNative(const Command &Call) {
  const CompilerArgs &Args = Call.Args;
  std::vector<WatchedFile> Objects;
  Objects.reserve(Args.Inputs.size());
  for (const CompilerArgs::Input &File : Args.Inputs)
    Objects.emplace_back(Args.objectOf(File));
  SecondCompilation Second(Call, Args.Inputs, SourceUse::Embed);
  int Status = passOn(*Call.run());
  if (none_of(Objects, std::mem_fn(&WatchedFile::wasWritten)))
    return Status;

  std::vector<Records> Results = Second.finish();
  std::set<StringRef> Done;
  // Of two sources with one name, the later has overwritten the other.
  for (size_t Position : reverse(seq(Objects.size()))) {
    const CompilerArgs::Input &File = Args.Inputs[Position];
    const WatchedFile &Object = Objects[Position];
    if (!File.isC() || !Object.wasWritten() || !Done.insert(Object.Path).second)
      continue;
    warnOfFailure(File, Results[Position].Failures);
    if (Error E = complete(Object.Path, Results[Position]))
      warnOfFailure(File, toString(std::move(E)));
    completeRule(Call, File);
  }
  return Status;
}

/// Bitcode has no sections yet, so clang must link the records in itself.
static int compileForLTO(const Command &Call) {
  int Status = EXIT_SUCCESS;
  for (const CompilerArgs::Input &File : Call.Args.Inputs) {
    Invocation Clang{Call.Args.wordsFor(File), Call.Input};
    Records New;
    if (File.isC() && Call.Input)
      New.Failures.emplace_back("with -flto, it cannot be standard input");
    else
      New = compileOne(Call, File, SourceUse::Embed);
    if (File.isC() && !Call.Input) {
      Clang.Input = OrExit(makeCarrier(New));
      // A carrier without bitcode does not know the target.
      Clang.Args.insert(Clang.Args.begin(),
                        {"-Wno-linker-warnings", "-Xclang",
                         "-mlink-bitcode-file", "-Xclang", "/dev/stdin"});
    }
    int Own = passOn(*finishClang(Clang));
    if (Own == EXIT_SUCCESS && File.isC()) {
      warnOfFailure(File, New.Failures);
      completeRule(Call, File);
    }
    Status = std::max(Status, Own);
  }
  return Status;
}

int compileObjects(const Command &Call) {
  const CompilerArgs &Args = Call.Args;
  if (none_of(Args.Inputs, std::mem_fn(&CompilerArgs::Input::isC)) ||
      (Args.Inputs.size() > 1 && !Args.Output.empty() && Args.usesLTO()))
    return passOn(*Call.run());
  return Args.usesLTO() ? compileForLTO(Call) : compileNative(Call);
}

} // namespace hornbeam::cc
