//===- Load.cpp - Files into one module -----------------------------------===//

#include "hornbeam/Driver/Load.h"
#include "hornbeam/Driver/Embedding.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Clang.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace hornbeam {

std::string headerFolder() {
  std::string Program = ownPath();
  return (sys::path::parent_path(sys::path::parent_path(Program)) +
          "/lib/hornbeam/include")
      .str();
}

/// Lower/Marks.cpp reads these.
static std::vector<std::string> markingFlags(ArrayRef<std::string> Flags) {
  std::string Checks =
      "shift,integer-divide-by-zero,float-cast-overflow,vla-bound";
  // Clang would mark an overflow that these flags define.
  if (none_of(Flags, [](StringRef Flag) {
        return Flag == "-fwrapv" || Flag == "-fno-strict-overflow";
      }))
    Checks += ",signed-integer-overflow";
  return {"-fsanitize=" + Checks,
          "-fsanitize-trap=" + Checks,
          "-Xclang",
          "-default-function-attr",
          "-Xclang",
          MarkedAttribute.str()};
}

Expected<std::string> compileSource(const SourceFile &Source, bool IsQuiet,
                                    bool WantsMarks) {
  auto Compile = [&](StringRef Flag, bool CapturesErrors,
                     std::string *Diagnostics) {
    Invocation Call{{"-isystem", headerFolder(), "-D__HORNBEAM__"},
                    std::nullopt,
                    Source.Folder,
                    CapturesErrors};
    append_range(Call.Args, Source.Flags);
    if (WantsMarks)
      append_range(Call.Args, markingFlags(Source.Flags));
    append_range(Call.Args, ArrayRef<StringRef>{
                                "-g", "-gcolumn-info", Flag, "-x",
                                Source.IsPreprocessed ? "cpp-output" : "c"});
    return compileToBitcode(Source.Path, Call, Diagnostics);
  };
  // Unused static functions have assertions too. But some cannot be compiled,
  // as in immintrin.h, and then assert.h lists the assertions instead.
  std::string Warnings;
  Expected<std::string> Bitcode = Compile("-femit-all-decls", true, &Warnings);
  if (Bitcode && !IsQuiet && !Warnings.empty())
    errs() << Warnings << '\n';
  if (Bitcode)
    return Bitcode;
  consumeError(Bitcode.takeError());
  return Compile("-D__HORNBEAM_LISTS_ASSERTIONS__", IsQuiet, nullptr);
}

/// Keeps the linker's complaint; LLVM's own handler would exit with status 1.
static void recordError(const DiagnosticInfo *Info, void *Text) {
  raw_string_ostream OS(*static_cast<std::string *>(Text));
  DiagnosticPrinterRawOStream Printer(OS);
  if (Info->getSeverity() == DS_Error)
    Info->print(Printer);
}

static Expected<std::unique_ptr<Module>> parse(StringRef Text, StringRef File,
                                               LLVMContext &Context) {
  Text.consume_front("\xEF\xBB\xBF");
  SMDiagnostic Problem;
  std::unique_ptr<Module> M =
      parseIR(*MemoryBuffer::getMemBufferCopy(Text, File), Problem, Context);
  std::string Cause;
  raw_string_ostream OS(Cause);
  if (!M)
    Problem.print(nullptr, OS, /*ShowColors=*/false, /*ShowKindLabel=*/false);
  else if (!verifyModule(*M, &(OS << File << ": the IR is not valid: ")))
    return M;
  return createStringError(StringRef(Cause).rtrim());
}

/// A definition that loses to another still has assertions, so it stays as an
/// unused copy.
static void keepOverridden(Module &M, const Module &Other) {
  for (Function *F : SmallVector<Function *>(make_pointer_range(M))) {
    const Function *Rival = Other.getFunction(F->getName());
    if (F->isDeclaration() || F->hasLocalLinkage() || F->hasExternalLinkage() ||
        !F->getSubprogram() || !Rival || Rival->isDeclaration() ||
        Rival->hasLocalLinkage())
      continue;
    ValueToValueMapTy Copies;
    Function *Copy = CloneFunction(F, Copies);
    Copy->setLinkage(Function::InternalLinkage);
    Copy->setComdat(nullptr);
  }
}

ProgramBuilder::ProgramBuilder(LLVMContext &Context, bool WantsMarks)
    : Context(Context), WantsMarks(WantsMarks) {}
ProgramBuilder::~ProgramBuilder() = default;

Error ProgramBuilder::add(StringRef Text, StringRef File, bool IsUnoptimised) {
  std::unique_ptr<Module> Next;
  if (Error E = parse(Text, File, Context).moveInto(Next))
    return E;
  if (IsUnoptimised)
    markUnoptimised(*Next);
  if (!Program) {
    Program = std::move(Next);
    FirstFile = File;
    return Error::success();
  }
  if (Program->getDataLayout() != Next->getDataLayout())
    return createStringError("'" + File + "' is for another target than '" +
                             FirstFile + "'");
  keepOverridden(*Program, *Next);
  keepOverridden(*Next, *Program);
  // The linker drops a local or inline definition that nothing uses, unless it
  // is named. One in a section of its own may be used all the same.
  SmallVector<GlobalValue *> Unused;
  for (GlobalObject &G : Next->global_objects())
    if (G.isDiscardableIfUnused() && !G.isDeclaration() &&
        (isa<Function>(G) || G.hasSection()))
      Unused.push_back(&G);
  appendToCompilerUsed(*Next, Unused);

  std::string Problem;
  Context.setDiagnosticHandlerCallBack(recordError, &Problem);
  bool Failed = Linker::linkModules(*Program, std::move(Next));
  Context.setDiagnosticHandlerCallBack(nullptr);
  if (!Failed)
    return Error::success();
  return createStringError("cannot link '" + File + "': " + Problem +
                           (StringRef(Problem).contains("'main'")
                                ? " Name the files of one program."
                                : ""));
}

Error ProgramBuilder::addSource(const SourceFile &Source, bool IsQuiet) {
  Expected<std::string> Bitcode = compileSource(Source, IsQuiet, WantsMarks);
  return Bitcode ? addCompiled(*Bitcode, Source.Path) : Bitcode.takeError();
}

Error ProgramBuilder::addCompiled(StringRef Bitcode, StringRef File) {
  return add(Bitcode, File, /*IsUnoptimised=*/true);
}

Error ProgramBuilder::addIRFile(StringRef File) {
  auto Buffer = MemoryBuffer::getFile(File);
  if (!Buffer)
    return createFileError(File, Buffer.getError());
  return add((*Buffer)->getBuffer(), File, /*IsUnoptimised=*/false);
}

Error ProgramBuilder::addObjectFile(StringRef File) {
  Expected<Embedded> Parts = readEmbedded(File);
  if (!Parts)
    return Parts.takeError();
  if (Parts->Modules.empty())
    return createStringError("'" + File + "' was not built by hornbeam-cc");
  for (const std::string &Bitcode : Parts->Modules)
    if (Error E = addCompiled(Bitcode, File))
      return E;
  return Error::success();
}

std::unique_ptr<Module> ProgramBuilder::take() { return std::move(Program); }

} // namespace hornbeam
