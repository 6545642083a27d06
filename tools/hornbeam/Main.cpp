//===- Main.cpp - The C verifier ------------------------------------------===//

#include "CommandLine.h"
#include "hornbeam/Driver/Build.h"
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

static Error addObjectFile(StringRef File, ProgramBuilder &Program) {
  Expected<ObjectFile> Object = ObjectFile::read(File);
  if (!Object)
    return Object.takeError();
  const Records &Found = Object->Embedded;
  if (!Found.Modules.empty())
    return Program.addObject(*Object);
  return createStringError(
      "'" + File +
      (Found.Failures.empty()
           ? "' was not built by hornbeam-cc"
           : "' has no bitcode, because " + Found.Failures.front()));
}

static Expected<std::unique_ptr<Module>>
loadFiles(const CommandLine &Command, LLVMContext &Context, Options &Opts) {
  ProgramBuilder Program(Context, Opts,
                         LinkerOptions(CompilerArgs(Command.ClangFlags)));
  // File names stay as they were given.
  std::vector<std::string> Flags = Command.ClangFlags;
  Flags.emplace_back("-fdebug-compilation-dir=.");
  std::vector<SourceFile> Sources;
  for (const std::string &File : Command.Files)
    if (kindOf(File) == FileKind::Source)
      Sources.push_back({File, Flags});
  Program.compileAhead(Sources);
  for (const std::string &File : Command.Files) {
    FileKind Kind = kindOf(File);
    if (Error E = Kind == FileKind::IR ? Program.addIRFile(File)
                  : Kind == FileKind::Object
                      ? addObjectFile(File, Program)
                      : Program.addSource(
                            {File, Flags, "", Kind == FileKind::Preprocessed}))
      return E;
  }
  return Program.take();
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
      [&](Options &Learned) {
        if (Command.Database.empty())
          return loadFiles(Command, Context, Learned);
        return loadBuild({Command.Database, Command.Program, Command.Files,
                          Command.ClangFlags},
                         Context, Learned);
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
  return Result.countNew(Outcome::Violated)  ? ExitViolated
         : Result.countNew(Outcome::Unknown) ? ExitUnknown
                                             : EXIT_SUCCESS;
}
