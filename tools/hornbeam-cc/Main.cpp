//===- Main.cpp - A C compiler that verifies at link time -----------------===//

#include "LinkCheck.h"
#include "hornbeam/Driver/Embedding.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Driver/Terminal.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace hornbeam;
using namespace llvm;

namespace {

const ExitOnError OrExit("hornbeam-cc: error: ", EXIT_FAILURE);

constexpr StringLiteral Help =
    R"(usage: hornbeam-cc [clang flags] [--hornbeam-OPTION...] FILE...
Compiles as clang does, and verifies the whole program when it links.

  --hornbeam-errors    a violation fails the link, instead of warning
  --hornbeam-OPTION    any --OPTION of hornbeam, as in --hornbeam-timeout=60

All other flags go to clang, --help too.
)";

void warn(const Twine &Text) {
  errs() << "hornbeam-cc: warning: " << Text << '\n';
}

int runClang(std::vector<std::string> Args,
             std::optional<std::string> Input = std::nullopt) {
  Args.insert(Args.begin(), OrExit(findClang()));
  std::unique_ptr<Process> Clang =
      OrExit(Process::start({std::move(Args), std::move(Input)}));
  Clang->readAll();
  OrExit(writeFile("-", Clang->Output));
  return Clang->status();
}

Expected<std::string> carrierFor(const SourceFile &Source) {
  Expected<std::string> Bitcode = compileSource(Source, /*IsQuiet=*/true);
  return Bitcode ? makeCarrier(*Bitcode) : Bitcode.takeError();
}

/// Each source gets a run of its own, with its own record.
int compile(const CompilerArgs &Args, ArrayRef<std::string> Extra) {
  int Status = EXIT_SUCCESS;
  for (const CompilerArgs::Input &File : Args.Inputs) {
    std::vector<std::string> Words = Extra;
    for (const std::vector<std::string> &Flag : Args.Flags)
      append_range(Words, Flag);
    Words.insert(Words.end(), {"-x", File.Language, File.Path});
    std::optional<std::string> Carrier;
    std::string Trouble;
    if (File.isC() && File.Path != "-") {
      if (Error E = carrierFor(Args.source(File)).moveInto(Carrier))
        Trouble = toString(std::move(E));
      else
        Words.insert(Words.end(), {"-Xclang", "-mlink-bitcode-file", "-Xclang",
                                   "/dev/stdin"});
    }
    int Own = runClang(Words, Carrier);
    if (Own == EXIT_SUCCESS && !Trouble.empty())
      warn("'" + File.Path + "' will not be verified: " + Trouble);
    Status = std::max(Status, Own);
  }
  return Status;
}

int verifyOutput(const CompilerArgs &Args, const Options &Opts, bool IsStrict) {
  std::string Output = Args.Output.empty() ? "a.out" : Args.Output;
  if (Args.has("-r") || !sys::fs::is_regular_file(Output))
    return EXIT_SUCCESS;
  Expected<bool> IsViolated = checkLinked(Args, Output, Opts, IsStrict);
  bool Fails = IsStrict && (!IsViolated || *IsViolated);
  if (!IsViolated)
    errs() << "hornbeam-cc: " << (Fails ? "error: " : "warning: ")
           << toString(IsViolated.takeError()) << '\n';
  // The next build must link, and so verify, again.
  if (Fails)
    std::ignore = sys::fs::remove(Output);
  passOnInterrupt();
  return Fails ? EXIT_FAILURE : EXIT_SUCCESS;
}

} // namespace

int main(int Argc, const char **Argv) {
  Options Opts;
  bool IsStrict = false;
  std::vector<std::string> Words;
  for (StringRef Word : ArrayRef(Argv + 1, Argv + Argc)) {
    if (!Word.consume_front("--hornbeam-"))
      Words.push_back(Word.str());
    else if (Word == "help")
      return errorToBool(writeFile("-", Help)) ? EXIT_FAILURE : EXIT_SUCCESS;
    else if (Word == "errors")
      IsStrict = true;
    else
      OrExit(Opts.set(Word));
  }

  CompilerArgs Args(Words);
  std::vector<std::string> Extra;
  if (any_of(Args.Inputs,
             [](auto &File) { return File.isC() && !File.isPreprocessed(); }))
    Extra = {"-idirafter", headerFolder()}; // For hornbeam.h.
  bool MakesNoObject =
      Args.Inputs.empty() ||
      any_of(ArrayRef<StringRef>{"-E", "-S", "-M", "-MM", "-fsyntax-only",
                                 "-emit-llvm", "-###", "--version", "--help"},
             [&](StringRef Flag) { return Args.has(Flag); });
  bool Links = !Args.has("-c");
  if (!MakesNoObject && !Links &&
      (Args.Inputs.size() == 1 || Args.Output.empty()))
    return compile(Args, Extra);

  Words.insert(Words.begin(), Extra.begin(), Extra.end());
  int Status = runClang(Words);
  return Status == EXIT_SUCCESS && Links && !MakesNoObject
             ? verifyOutput(Args, Opts, IsStrict)
             : Status;
}
