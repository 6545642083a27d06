//===- Main.cpp - The C verifier ------------------------------------------===//

#include "CommandLine.h"
#include "hornbeam/Driver/CompileDatabase.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Driver/Terminal.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include <unistd.h>

using namespace hornbeam;
using namespace llvm;

constexpr int ExitViolated = 1, ExitBadInput = 2, ExitUnknown = 3;

static Error addFiles(const CommandLine &Command, ProgramBuilder &Program) {
  // File names stay as they were given.
  std::vector<std::string> Flags = Command.ClangFlags;
  Flags.emplace_back("-fdebug-compilation-dir=.");
  for (const std::string &File : Command.Files) {
    FileKind Kind = kindOf(File);
    if (Error E = Kind == FileKind::IR ? Program.addIRFile(File)
                  : Kind == FileKind::Object
                      ? Program.addObjectFile(File)
                      : Program.addSource(
                            {File, Flags, "", Kind == FileKind::Preprocessed}))
      return E;
  }
  return Error::success();
}

static Error addDatabase(const CommandLine &Command, ProgramBuilder &Program,
                         Options &Opts) {
  auto Selection = readCompileDatabase(Command.Database, Command.Files);
  if (!Selection)
    return Selection.takeError();
  Opts.WholeProgram = Selection->IsComplete;
  for (SourceFile &Source : Selection->Sources) {
    append_range(Source.Flags, Command.ClangFlags);
    if (Error E = Program.addSource(Source))
      return E;
  }
  return Error::success();
}

int main(int Argc, const char **Argv) {
  prepareHeap();
  ExitOnError OrExit("hornbeam: error: ", ExitBadInput);
  CommandLine Command = OrExit(CommandLine::parse({Argv + 1, Argv + Argc}));
  if (Command.WantsHelp || Command.WantsVersion) {
    OrExit(writeFile("-", Command.WantsHelp ? CommandLine::help()
                                            : "hornbeam " HORNBEAM_VERSION
                                              "\n"));
    return EXIT_SUCCESS;
  }
  Options &Opts = Command.Opts;
  Opts.ProgramName =
      Command.Files.empty() ? Command.Database : Command.Files.front();

  LLVMContext Context;
  Report Result = OrExit(verifyInteractively(
      [&](Options &Learned) -> Expected<std::unique_ptr<Module>> {
        ProgramBuilder Program(Context, /*WantsMarks=*/!Opts.Checks.empty());
        if (Error E = Command.Database.empty()
                          ? addFiles(Command, Program)
                          : addDatabase(Command, Program, Learned))
          return E;
        return Program.take();
      },
      Opts));
  if (!Opts.emittedFile().empty())
    return EXIT_SUCCESS;

  bool IsShown = Opts.OutputFile.empty() || Opts.OutputFile == "-";
  OrExit(writeFile("-", Result.print(IsShown ? Opts.Format : ReportFormat::Text,
                                     {wantsColour(STDOUT_FILENO)})));
  if (!IsShown)
    OrExit(writeFile(Opts.OutputFile, Result.print(Opts.Format)));
  passOnInterrupt();
  if (!Result.Failure.empty())
    OrExit(createStringError(Result.Failure));
  return Result.count(Outcome::Violated)  ? ExitViolated
         : Result.count(Outcome::Unknown) ? ExitUnknown
                                          : EXIT_SUCCESS;
}
