//===- Library.cpp - Linking the C library's models -----------------------===//

#include "Models/Sources.h"
#include "Prepare/Calls.h"
#include "Prepare/Prepare.h"
#include "hornbeam/Transforms/Clang.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Linker/Linker.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam {

/// Each model's definition starts with `MODEL(name)`.
static bool hasModel(const Function &F) {
  std::string Definition = ("MODEL(" + F.getName() + ")").str();
  // scanf can end the input, and does not tell the model of feof.
  if (F.getName() == "feof" &&
      F.getParent()->getFunction((marker::LibraryInput + "scanf_result").str()))
    return false;
  return F.isDeclaration() && !F.use_empty() &&
         (models::Library.contains(Definition) ||
          models::Inputs.contains(Definition));
}

/// Compiled on demand, since the models depend on the program's target.
static Expected<std::unique_ptr<Module>> compileModels(const Module &Program) {
  Invocation Call{{"-fno-builtin", "-w", "-x", "c"},
                  (models::Inputs + models::Library).str(),
                  "",
                  true};
  if (std::string Target = Triple(Program.getTargetTriple()).str();
      !Target.empty())
    Call.Args.push_back("--target=" + Target);
  Expected<std::string> Bitcode = compileToBitcode("-", Call);
  if (!Bitcode)
    return Bitcode.takeError();
  return parseBitcodeFile({*Bitcode, "models"}, Program.getContext());
}

/// Gives each call its own copy, so that the strings which one call of strlen
/// reads stay apart from those of another.
static void inlineEverywhere(Function &Model) {
  for (User *U : SmallVector<User *>(Model.users())) {
    auto *Call = dyn_cast<CallInst>(U);
    if (!Call || calleeOf(*Call) != &Model || !matchesSignature(*Call, Model) ||
        Call->getType() != Model.getReturnType() ||
        Call->arg_size() != Model.arg_size())
      continue;
    ValueToValueMapTy Copies;
    prep::splice(*CloneFunction(&Model, Copies), *Call);
  }
}

bool prep::linkLibrary(PreparedProgram &P) {
  Module &M = *P.IR;
  // Output whose result is ignored is not worth a run of clang.
  if (none_of(M, [](const Function &F) {
        return hasModel(F) && !all_of(F.users(), [&](const User *U) {
                 const auto *Call = dyn_cast<CallBase>(U);
                 return Call && calleeOf(*Call) == &F &&
                        classify(*Call, &F) == CallKind::NoEffect;
               });
      }))
    return false;
  Expected<std::unique_ptr<Module>> Models = compileModels(M);
  if (!Models) {
    P.Assumptions.insert("the C library has no models, because " +
                         toString(Models.takeError()));
    return false;
  }

  std::vector<std::string> Names;
  for (Function &F : **Models) {
    if (F.isDeclaration())
      continue;
    promoteLocals(F);
    const Function *Declared = M.getFunction(F.getName());
    if (Declared && hasModel(*Declared))
      Names.push_back(F.getName().str());
    else
      F.setLinkage(Function::InternalLinkage); // The user's definition wins.
  }
  for (Function &F : **Models)
    if (!F.isDeclaration())
      inlineEverywhere(F);
  (*Models)->setDataLayout(M.getDataLayout());
  (*Models)->setTargetTriple(M.getTargetTriple());
  if (NamedMDNode *Flags = (*Models)->getModuleFlagsMetadata())
    Flags->eraseFromParent();
  if (Linker::linkModules(M, std::move(*Models), Linker::LinkOnlyNeeded))
    return false;

  for (const std::string &Name : Names) {
    Function &Model = *M.getFunction(Name);
    inlineEverywhere(Model);
    Model.setLinkage(Function::InternalLinkage);
  }
  P.Assumptions.insert(
      "the C library behaves as its models do, in the C locale");
  return true;
}

} // namespace hornbeam
