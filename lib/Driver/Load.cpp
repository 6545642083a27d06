//===- Load.cpp - Files into one module -----------------------------------===//

#include "hornbeam/Driver/Load.h"
#include "Resolution.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace hornbeam {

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

ProgramBuilder::ProgramBuilder(LLVMContext &Context, Options &Opts,
                               const LinkerOptions &Linker)
    : Context(Context), Opts(Opts),
      Symbols(std::make_unique<Resolution>(Linker, Opts)) {}
ProgramBuilder::~ProgramBuilder() = default;

/// Without an \p Owner, the IR is the user's own.
Error ProgramBuilder::add(StringRef Text, StringRef File,
                          const ObjectFile *Owner) {
  std::unique_ptr<Module> Next;
  if (Error E = parse(Text, File, Context).moveInto(Next))
    return E;
  if (Owner) {
    markUnoptimised(*Next);
    Symbols->redirect(*Next, *Owner);
  }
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

Error ProgramBuilder::addSource(const SourceFile &Source) {
  auto Ready = Compiled.extract(Source.Path);
  Expected<std::string> Bitcode =
      Ready ? std::move(Ready.mapped()) : compileSource(Source, Opts);
  ObjectFile Owner;
  return Bitcode ? add(*Bitcode, Source.Path, &Owner) : Bitcode.takeError();
}

Error ProgramBuilder::addIRFile(StringRef File) {
  auto Buffer = MemoryBuffer::getFile(File);
  if (!Buffer)
    return createFileError(File, Buffer.getError());
  return add((*Buffer)->getBuffer(), File, nullptr);
}

Error ProgramBuilder::addObject(const ObjectFile &Object) {
  Symbols->add(Object);
  if (Object.Form != ObjectFile::Kind::Linked)
    for (const std::string &Bitcode : Object.Embedded.Modules)
      if (Error E = add(Bitcode, Object.Name, &Object))
        return E;
  return Error::success();
}

std::unique_ptr<Module> ProgramBuilder::take() {
  if (!Program)
    Program = std::make_unique<Module>(Opts.ProgramName, Context);
  Symbols->finish(*Program);
  return std::move(Program);
}

} // namespace hornbeam
