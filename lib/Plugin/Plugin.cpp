//===- Plugin.cpp - The pass, for opt and clang ---------------------------===//

#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include <dlfcn.h>

#if __has_include("llvm/Plugins/PassPlugin.h")
#include "llvm/Plugins/PassPlugin.h"
#else
#include "llvm/Passes/PassPlugin.h"
#endif

using namespace llvm;
using namespace hornbeam;

namespace {

cl::opt<std::string>
    ClangSettings("hornbeam", cl::value_desc("NAME=VALUE;..."),
                  cl::desc("Options for the Hornbeam pass inside clang"));

/// The programs are in `bin`, beside the plugin's folder.
std::string toolFolder() {
  Dl_info Plugin{};
  if (dladdr(&ClangSettings, &Plugin) == 0)
    return "";
  return (sys::path::parent_path(Plugin.dli_fname) + "/../bin").str();
}

Expected<Options> parseSettings(StringRef Settings) {
  Options Opts;
  Opts.ToolFolder = toolFolder();
  std::vector<std::string> Each;
  for (StringRef Setting : split(Settings, ';'))
    if (!Setting.empty())
      Each.push_back(Setting.str());
  if (Error E = Opts.configure(Each))
    return E;
  return Opts;
}

/// Clang prints this kind of diagnostic with the source line and a caret.
void warn(const Module &M, const SourceLocation &Where, std::string Message) {
  const Function *Context = M.getFunction(Where.Function);
  if (!Context || Context->isDeclaration()) {
    auto First =
        find_if(M, [](const Function &F) { return !F.isDeclaration(); });
    if (First == M.end())
      return;
    Context = &*First;
  }
  DebugLoc Position;
  for (const Instruction &I : instructions(*Context))
    if (const DebugLoc &Loc = I.getDebugLoc();
        Loc && Loc.getLine() == Where.Line && Loc.getCol() == Where.Column)
      Position = Loc;
  if (!Position && Where.Line != 0)
    Message = Where.str() + ": " + Message;

  M.getContext().diagnose(
      DiagnosticInfoUnsupported(*Context, Message, Position, DS_Warning));
}

void diagnose(const Module &M, const Report &Result) {
  for (const Finding &F : Result.Findings) {
    std::vector<std::string> Lines{F.headline()};
    append_range(Lines, F.noteLines(Result.IsVerbose));
    append_range(Lines, map_range(F.Advice, std::mem_fn(&Note::str)));
    if (!Lines.front().empty() && F.Excused == Excuse::None)
      warn(M, F.Subject.Where, join(Lines, "\n"));
  }
  for (const Invariant &I : Result.Invariants)
    warn(M, I.Where, I.sentence());
  for (const std::string &Warning : Result.Warnings)
    warn(M, {}, Warning);
}

class HornbeamPass : public PassInfoMixin<HornbeamPass> {
public:
  HornbeamPass(std::string Settings, bool IsInClang)
      : Settings(std::move(Settings)), IsInClang(IsInClang) {}

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &) const {
    if (Error E = verifyAndReport(M))
      M.getContext().emitError("hornbeam: " + toString(std::move(E)));
    return PreservedAnalyses::all();
  }
  static bool isRequired() { return true; }

private:
  Error verifyAndReport(const Module &M) const {
    Expected<Options> Opts = parseSettings(Settings);
    if (!Opts)
      return Opts.takeError();
    Opts->WholeProgram = !IsInClang;
    Opts->Unoptimised =
        IsInClang &&
        !is_contained({".ll", ".bc"},
                      sys::path::extension(M.getModuleIdentifier()));
    Opts->ProgramName = M.getSourceFileName();
    Expected<Report> Result =
        verify([&](Options &) { return CloneModule(M); }, *Opts);
    if (!Result || !Opts->emittedFile().empty())
      return Result.takeError();

    // No trouble with a file fails the compilation.
    bool HasFile = !Opts->OutputFile.empty();
    if (Error E = HasFile
                      ? writeFile(Opts->OutputFile, Result->print(Opts->Format))
                      : Error::success())
      Result->Warnings.push_back(toString(std::move(E)));
    if (!Result->Failure.empty())
      Result->Warnings.push_back(Result->Failure);
    // Standard output may carry the compiler's own product.
    ReportFormat Shown = HasFile ? ReportFormat::Text : Opts->Format;
    if (IsInClang && Shown == ReportFormat::Text)
      diagnose(M, *Result);
    else
      errs() << Result->print(Shown);
    return Error::success();
  }

  std::string Settings;
  bool IsInClang;
};

void registerCallbacks(PassBuilder &Builder) {
  Builder.registerPipelineParsingCallback(
      [](StringRef Name, ModulePassManager &Passes, auto) {
        if (!PassBuilder::checkParametrizedPassName(Name, "hornbeam"))
          return false;
        Passes.addPass(HornbeamPass(
            Name.split('<').second.drop_back(Name.contains('<')).str(), false));
        return true;
      });
  // Before any optimisation has taken advantage of undefined behaviour.
  Builder.registerPipelineStartEPCallback([](ModulePassManager &Passes, auto) {
    Passes.addPass(HornbeamPass(ClangSettings, true));
  });
}

} // namespace

extern "C" LLVM_ATTRIBUTE_VISIBILITY_DEFAULT PassPluginLibraryInfo
llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "Hornbeam", HORNBEAM_VERSION,
          registerCallbacks};
}
