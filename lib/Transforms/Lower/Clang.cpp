//===- Clang.cpp - Run the front end --------------------------------------===//

#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace hornbeam {

Expected<std::string> findClang() {
  // One on the PATH comes first, so that the product can move to any machine.
  std::string Name = "clang-" + std::to_string(LLVM_VERSION_MAJOR);
  if (ErrorOr<std::string> Path = sys::findProgramByName(Name))
    return *Path;
  if (sys::fs::can_execute(HORNBEAM_CLANG))
    return HORNBEAM_CLANG;
  return createStringError("cannot find " + Name);
}

Expected<std::string> runClang(Invocation Call, std::string *Warnings) {
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang;
  std::string File = Call.Args.back();
  Call.Args.insert(Call.Args.begin(), *Clang);
  std::unique_ptr<Process> Compiler;
  if (Error E = Process::start(Call).moveInto(Compiler))
    return E;
  Compiler->readAll();
  if (Warnings)
    *Warnings = Compiler->errors();
  if (Compiler->status() == 0)
    return std::move(Compiler->Output);
  std::string Cause = Compiler->errors();
  if (Cause.empty() && Compiler->status() != 1)
    Cause = "it " + Compiler->failure();
  return createStringError("clang could not compile '" + File + "'" +
                           (Cause.empty() ? "" : ": ") + Cause);
}

Expected<std::string> compileToBitcode(StringRef File, Invocation Call,
                                       std::string *Warnings) {
  // No pass runs, and the macros are those of -O0. But only above -O0 does
  // clang emit the bodies of inline functions, and the lifetimes of variables.
  append_range(Call.Args,
               ArrayRef<std::string>{
                   "-c", "-emit-llvm", "-O1", "-U__OPTIMIZE__",
                   "-D__NO_INLINE__", "-Qunused-arguments",
                   "-fno-discard-value-names", "-Xclang",
                   "-disable-llvm-passes", "-o", "-", "--", File.str()});
  return runClang(std::move(Call), Warnings);
}

} // namespace hornbeam
