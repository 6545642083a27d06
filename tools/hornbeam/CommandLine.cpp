//===- CommandLine.cpp - Our options, clang's, and the files --------------===//

#include "CommandLine.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

StringRef CommandLine::help() {
  return R"(Proves each assert in a C program, or shows an input that breaks it.

usage: hornbeam [options] [clang flags] FILE...

The .c, .i, .ll and .bc files form one program.

  --timeout=SECONDS   wall time limit (default: 9; 0: none)
  --check=KIND,...    also check for undefined behaviour: overflow, division,
                      shift, bounds, null, lifetime, or all
  --malloc-may-fail   let allocation return null
  --replay=FILE.c     write a harness that reproduces the first violation
  --format=json       print the results as JSON
  --emit-horn[=FILE]  print the Horn clauses, and do not solve them
  --encoding=NAME     use only linear, nonlinear or bits
  --engine=NAME,...   use only these engines of hornbeam-solve
  --help, --version

exit status: 0 all proved, 1 something violated, 2 bad usage or input,
             3 nothing violated but something unknown
)";
}

bool isIRFile(StringRef Path) {
  return Path.ends_with_insensitive(".ll") || Path.ends_with_insensitive(".bc");
}

static bool takesSeparateValue(StringRef Flag) {
  return is_contained({"-D",
                       "-U",
                       "-I",
                       "-include",
                       "-imacros",
                       "-isystem",
                       "-iquote",
                       "-idirafter",
                       "-isysroot",
                       "--sysroot",
                       "-target",
                       "-Xclang",
                       "-Xpreprocessor",
                       "-mllvm",
                       "-MF",
                       "-MT",
                       "-MQ",
                       "-L",
                       "-l",
                       "-o",
                       "-x"},
                      Flag);
}

Expected<CommandLine> CommandLine::parse(ArrayRef<const char *> Args) {
  CommandLine Result;
  while (!Args.empty()) {
    StringRef Arg = Args.front();
    Args = Args.drop_front();
    if (Arg == "--help" || Arg == "-h") {
      Result.WantsHelp = true;
    } else if (Arg == "--version") {
      Result.WantsVersion = true;
    } else if (Arg.starts_with("--") &&
               Options::isOption(Arg.substr(2).split('=').first)) {
      if (Error E = Result.Opts.set(Arg.substr(2)))
        return E;
    } else if (Arg.starts_with("-")) {
      Result.ClangFlags.push_back(Arg.str());
      if (!takesSeparateValue(Arg))
        continue;
      if (Args.empty())
        return createStringError("'" + Arg + "' needs a value");
      Result.ClangFlags.emplace_back(Args.front());
      Args = Args.drop_front();
    } else if (isIRFile(Arg) || Arg.ends_with_insensitive(".c") ||
               Arg.ends_with_insensitive(".i")) {
      Result.Files.push_back(Arg.str());
    } else {
      return createStringError("'" + Arg +
                               "' is not a .c, .i, .ll or .bc file");
    }
  }
  if (Result.Files.empty() && !Result.WantsHelp && !Result.WantsVersion)
    return createStringError("no input files; see --help");
  return Result;
}

} // namespace hornbeam
