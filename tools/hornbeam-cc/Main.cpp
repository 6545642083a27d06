//===- Main.cpp - A C compiler that verifies at link time -----------------===//

#include "Compile.h"
#include "Dependencies.h"
#include "LinkCheck.h"
#include "hornbeam/Support/Files.h"

using namespace hornbeam;
using namespace hornbeam::cc;
using namespace llvm;

constexpr StringLiteral Help =
    R"(usage: hornbeam-cc [clang flags] [--hornbeam-OPTION...] FILE...
Compiles as clang does, and verifies the whole program when it links.

  --hornbeam-errors    a violation fails the link, instead of warning
  --hornbeam-OPTION    any --OPTION of hornbeam, as in --hornbeam-timeout=60

HORNBEAM_FLAGS can hold these too. All other flags go to clang, even --help.
)";

int main(int Argc, const char **Argv) {
  Command Call =
      OrExit(Command::parse(std::vector<std::string>(Argv + 1, Argv + Argc)));
  if (Call.WantsHelp)
    return errorToBool(writeFile("-", Help)) ? EXIT_FAILURE : EXIT_SUCCESS;
  switch (Call.Args.product()) {
  case CompilerArgs::Product::Text:
    return preprocess(Call);
  case CompilerArgs::Product::Objects:
    return compileObjects(Call);
  case CompilerArgs::Product::Linked:
    return linkAndVerify(Call);
  case CompilerArgs::Product::Other:
    break;
  }
  return passOn(*Call.run());
}
