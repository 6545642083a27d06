//===- CommandLine.cpp - The verifier's command line ----------------------===//

#include "CommandLine.h"
#include "hornbeam/Driver/CompilerArgs.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

StringRef CommandLine::help() {
  return R"(usage: hornbeam [options] [clang flags] FILE...   (.c, .i, .ll, .bc or .o)
Proves each assert in a C program, or shows an input that breaks it.

  -p BUILD_DIR        read compile_commands.json;  --program=NAME  of several
  --entry=NAME,...    start there, not at main;  --interrupt=NAME,...  handlers
  --check=KIND,...    overflow, division, shift, bounds, null, lifetime or all;
    leak, uninit, subobject, overlap, readonly, unreachable, race, deadlock or
    everything
  --malloc-may-fail   let allocation return null;  --harness=cbmc  its dialect
  --stub=NAME,...     drop these bodies;  --strict-externals  distrust such code
  --timeout=SECONDS   default: 9; 0: none;  --deterministic  count work instead
  --format=NAME       text, json, sarif or html;  --output=FILE  write it there
  --invariants        show what proofs found;  --findings-only  omit the proved
  --baseline=FILE     only what is not in that JSON report counts;  --verbose
  --config=FILE       options, in place of hornbeam.toml;  --no-config
  --replay=FILE.c     write a harness that reproduces the first violation
  --cache=DIR         keep proofs there;  --jobs=N  solver jobs at once
  --launcher=COMMAND  start each job with it;  --job-folder=DIR  for its files
  --solver=COMMAND    use an outside Horn solver, and check its certificates
  --provers=NAME,...  only abstract, execute or horn;  --audit  test the first
  --engine=NAME,...   of hornbeam-solve;  --encoding=linear, nonlinear or bits
  --emit-horn[=FILE]  print the Horn clauses and stop;  --emit-core[=FILE]  Core
  --time-trace=FILE   record where the time went, for a viewer;  --version
exit status: 0 all proved, 1 a violation, 2 bad usage or input, 3 only unknowns
)";
}

FileKind kindOf(StringRef Path) {
  return StringSwitch<FileKind>(sys::path::extension(Path))
      .CaseLower(".c", FileKind::Source)
      .CaseLower(".i", FileKind::Preprocessed)
      .CaseLower(".ll", FileKind::IR)
      .CaseLower(".bc", FileKind::IR)
      .CaseLower(".o", FileKind::Object)
      .Default(FileKind::Unknown);
}

static Error requireUsable(const CommandLine &Command) {
  if (Command.Files.empty() && Command.Database.empty())
    return createStringError("no input files; see --help");
  if (!Command.Program.empty() && Command.Database.empty())
    return createStringError("option 'program' needs -p");
  const Options &Opts = Command.Opts;
  for (const std::string &File : Command.Files)
    for (const std::string &Output : {Opts.ReplayFile, Opts.emittedFile(),
                                      Opts.OutputFile, Opts.TimeTraceFile})
      if (sys::fs::equivalent(File, Output))
        return createStringError(
            "'" + Output + "' is an input file, and would be overwritten");
  return Error::success();
}

Expected<CommandLine> CommandLine::parse(ArrayRef<const char *> Args) {
  CommandLine Result;
  std::vector<std::string> Settings;
  while (!Args.empty()) {
    StringRef Arg = Args.front();
    auto [Name, Joined] = Arg.split('=');
    bool IsOwn = Arg.starts_with("--") && Options::isOption(Name.substr(2));
    size_t Count = Arg == "-p" ? 1
                   : IsOwn     ? 0
                               : CompilerArgs::countSeparateValues(Arg);
    if (Args.size() <= Count)
      return createStringError("'" + Arg + "' needs a value");
    ArrayRef<const char *> Words = Args.take_front(1 + Count);
    Args = Args.drop_front(Words.size());

    if (Arg == "--help" || Arg == "-h") {
      Result.WantsHelp = true;
    } else if (Arg == "--version") {
      Result.WantsVersion = true;
    } else if (Name == "-p") {
      Result.Database = Count > 0 ? Words.back() : Joined;
    } else if (Name == "--program") {
      if (Joined.empty())
        return createStringError("option 'program' takes a name");
      Result.Program = Joined;
    } else if (IsOwn) {
      Settings.push_back(Arg.substr(2).str());
    } else if (Arg.starts_with("-")) {
      append_range(Result.ClangFlags, Words);
    } else if (kindOf(Arg) != FileKind::Unknown) {
      Result.Files.push_back(Arg.str());
    } else {
      return createStringError("'" + Arg +
                               "' is not a .c, .i, .ll, .bc or .o file");
    }
  }
  if (Result.WantsHelp || Result.WantsVersion)
    return Result;
  if (Error E = Result.Opts.configure(Settings))
    return E;
  if (Error E = requireUsable(Result))
    return E;
  return Result;
}

} // namespace hornbeam
