//===- Load.cpp - From files to one module --------------------------------===//

#include "Load.h"
#include "hornbeam/Transforms/Clang.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/Verifier.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace hornbeam {

/// Stands in front of the system's header. With the usual macro, clang emits
/// nothing for `assert(sizeof(int) == 4)`, or for an assertion after `return`,
/// and those would get no verdict. Clang keeps any code that has a label.
constexpr StringLiteral AssertHeader = R"c(#pragma GCC system_header
#include_next <assert.h>
#ifndef NDEBUG
void __hornbeam_assert(int, const char *);
#undef assert
#define assert(...) __extension__({ \
    __label__ __kept; \
    __kept: __attribute__((__unused__)); \
    __hornbeam_assert((__VA_ARGS__) ? 1 : 0, #__VA_ARGS__); })
#endif
)c";

static Expected<std::unique_ptr<Module>> readIR(StringRef File,
                                                LLVMContext &Context) {
  SMDiagnostic Problem;
  std::unique_ptr<Module> M = parseIRFile(File, Problem, Context);
  std::string Text;
  raw_string_ostream OS(Text);
  if (!M)
    Problem.print(nullptr, OS, /*ShowColors=*/false, /*ShowKindLabel=*/false);
  else if (!verifyModule(*M, &(OS << File << ": the IR is not valid: ")))
    return M;
  return createStringError(StringRef(Text).rtrim());
}

static Expected<std::unique_ptr<Module>> compileC(StringRef File,
                                                  const CommandLine &Command,
                                                  const ScratchFolder &Scratch,
                                                  LLVMContext &Context) {
  std::vector<std::string> Flags{"-isystem", Scratch.path()};
  append_range(Flags, Command.ClangFlags);
  // Unused static functions have assertions too. File names stay as given.
  append_range(Flags,
               ArrayRef<const char *>{
                   "-g", "-gcolumn-info", "-fdebug-compilation-dir=.",
                   "-femit-all-decls", "-x",
                   File.ends_with_insensitive(".i") ? "cpp-output" : "c"});
  Expected<std::unique_ptr<Module>> M =
      compileWithClang(File, Flags, Scratch, Context);
  if (M)
    markUnoptimised(**M);
  return M;
}

/// Keeps the linker's complaint; LLVM's own handler would exit with status 1.
static void recordError(const DiagnosticInfo *Info, void *Text) {
  raw_string_ostream OS(*static_cast<std::string *>(Text));
  DiagnosticPrinterRawOStream Printer(OS);
  if (Info->getSeverity() == DS_Error)
    Info->print(Printer);
}

Expected<std::unique_ptr<Module>> loadProgram(const CommandLine &Command,
                                              LLVMContext &Context) {
  std::unique_ptr<ScratchFolder> Scratch;
  if (Error E = ScratchFolder::create().moveInto(Scratch))
    return E;
  if (Error E = Scratch->write("assert.h", AssertHeader).takeError())
    return E;

  std::unique_ptr<Module> Program;
  for (const std::string &File : Command.Files) {
    Expected<std::unique_ptr<Module>> Next =
        isIRFile(File) ? readIR(File, Context)
                       : compileC(File, Command, *Scratch, Context);
    if (!Next)
      return Next.takeError();
    if (!Program) {
      Program = std::move(*Next);
      continue;
    }
    if (Program->getDataLayout() != (*Next)->getDataLayout())
      return createStringError("'" + File + "' is for another target than '" +
                               Command.Files.front() + "'");
    // The linker drops a local function that nothing uses, unless it is named.
    SmallVector<GlobalValue *> Unused;
    for (Function &F : **Next)
      if (F.hasLocalLinkage() && F.use_empty())
        Unused.push_back(&F);
    appendToCompilerUsed(**Next, Unused);
    std::string Problem;
    Context.setDiagnosticHandlerCallBack(recordError, &Problem);
    bool Failed = Linker::linkModules(*Program, std::move(*Next));
    Context.setDiagnosticHandlerCallBack(nullptr);
    if (Failed)
      return createStringError("cannot link '" + Twine(File) + "': " + Problem);
  }
  return Program;
}

} // namespace hornbeam
