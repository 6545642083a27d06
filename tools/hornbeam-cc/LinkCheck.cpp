//===- LinkCheck.cpp - Verify what was linked -----------------------------===//

#include "LinkCheck.h"
#include "hornbeam/Driver/Embedding.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Driver/Terminal.h"
#include "hornbeam/Support/Files.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include <unistd.h>

using namespace llvm;

namespace hornbeam {

/// Code from objects without bitcode can call any function and change any
/// variable. A shared library can reach only what the program exports.
static bool isWhole(const Module &M, const Embedded &Linked) {
  return none_of(M.global_objects(), [&](const GlobalObject &G) {
    if (!G.isDeclaration())
      return !G.hasLocalLinkage() && Linked.Exports.contains(G.getName());
    return isa<Function>(G) && isForeign(cast<Function>(G)) &&
           !Linked.Imports.contains(G.getName());
  });
}

static Expected<std::unique_ptr<Module>>
load(const CompilerArgs &Args, const std::string &Output,
     const Embedded &Linked, LLVMContext &Context, Options &Opts) {
  ProgramBuilder Program(Context);
  for (const CompilerArgs::Input &File : Args.Inputs)
    if (File.isC() && File.Path != "-")
      if (Error E = Program.addSource(Args.source(File), /*IsQuiet=*/true))
        return E;
  for (const std::string &Bitcode : Linked.Modules)
    if (Error E = Program.addCompiled(Bitcode, Output))
      return E;
  std::unique_ptr<Module> M = Program.take();
  if (!M)
    M = std::make_unique<Module>(Output, Context);
  Opts.WholeProgram = !Args.has("-shared") && isWhole(*M, Linked);
  return M;
}

Expected<bool> checkLinked(const CompilerArgs &Args, const std::string &Output,
                           Options Opts, bool ViolationsAreErrors) {
  Expected<Embedded> Linked = readEmbedded(Output);
  if (!Linked)
    return Linked.takeError();
  Opts.ProgramName = Output;
  Opts.StartedAt = wallSeconds();
  LLVMContext Context;
  Expected<Report> Result = verifyInteractively(
      [&](Options &Learned) {
        return load(Args, Output, *Linked, Context, Learned);
      },
      Opts);
  if (!Result)
    return Result.takeError();

  // Like a compiler, it is silent when it has no complaint.
  bool HasFile = !Opts.OutputFile.empty();
  if (!Result->Warnings.empty() || !Result->Invariants.empty() ||
      any_of(Result->Findings, [](auto &F) { return !F.headline().empty(); }) ||
      (!HasFile && Opts.Format != ReportFormat::Text))
    errs() << Result->print(HasFile ? ReportFormat::Text : Opts.Format,
                            {wantsColour(STDERR_FILENO), ViolationsAreErrors});
  if (Error E = HasFile ? writeFile(Opts.OutputFile, Result->print(Opts.Format))
                        : Error::success())
    return E;
  if (!Result->Failure.empty())
    return createStringError(Result->Failure);
  return Result->count(Outcome::Violated) > 0;
}

} // namespace hornbeam
