//===- Main.cpp - The verifier's command ----------------------------------===//

#include "Load.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <chrono>

using namespace llvm;
using namespace hornbeam;

constexpr int ExitViolated = 1, ExitBadInput = 2, ExitUnknown = 3;

int main(int Argc, const char **Argv) {
  auto Start = std::chrono::steady_clock::now();
  ExitOnError OrExit("hornbeam: error: ", ExitBadInput);
  CommandLine Command = OrExit(CommandLine::parse({Argv + 1, Argv + Argc}));
  if (Command.WantsHelp || Command.WantsVersion) {
    outs() << (Command.WantsHelp ? CommandLine::help()
                                 : "hornbeam " HORNBEAM_VERSION "\n");
    return EXIT_SUCCESS;
  }

  Options &Opts = Command.Opts;
  static int Anchor;
  Opts.ToolFolder =
      sys::path::parent_path(sys::fs::getMainExecutable(Argv[0], &Anchor));
  for (const std::string &File : Command.Files)
    for (const std::string &Output : {Opts.ReplayFile, Opts.HornFile})
      if (sys::fs::equivalent(File, Output))
        OrExit(createStringError("'" + Output +
                                 "' is an input file, and would "
                                 "be overwritten"));

  LLVMContext Context;
  std::unique_ptr<Module> Program = OrExit(loadProgram(Command, Context));
  if (!Opts.HornFile.empty()) {
    OrExit(emitClauses(*Program, Opts));
    return EXIT_SUCCESS;
  }

  Opts.SecondsSpent =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - Start)
          .count();
  Report Result = OrExit(verify(*Program, Opts));
  if (Opts.Json)
    Result.printJson(outs());
  else
    Result.printText(outs());
  return Result.count(Outcome::Violated)  ? ExitViolated
         : Result.count(Outcome::Unknown) ? ExitUnknown
                                          : EXIT_SUCCESS;
}
