//===- Resolution.cpp - What the link makes of each symbol ----------------===//

#include "Resolution.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace hornbeam {

using Kind = ObjectFile::Kind;

void Resolution::listUnverified(const ObjectFile &Object) {
  std::vector<std::string> &List = Opts.Around.Unverified;
  std::string Name = "'" + Object.Name + "'";
  for (const std::string &Cause : Object.Embedded.Failures)
    List.push_back((Twine(Name) + ", because " + Cause).str());
  if (!Object.Embedded.Failures.empty())
    return;
  if (Object.Form == Kind::Opaque)
    List.push_back(Name + ", which cannot be read");
  else if (!Object.Embedded.Modules.empty())
    List.push_back("the part of " + Name + " that has no bitcode");
  else if (!Object.Archive.empty())
    ForeignMembers[Object.Archive].push_back(Name);
  else
    List.push_back(Name + ", which has no bitcode");
}

void Resolution::add(const ObjectFile &Object) {
  for (const std::string &Name : Object.Altered)
    Opts.Around.Disputed[Name] =
        "a change to the symbols of '" + Object.Name + "'";
  if (!Object.WhyOutside.empty())
    Opts.Around.Unverified.push_back("'" + Object.Name + "', because " +
                                     Object.WhyOutside);
  if (Object.Seen.HookBytes > 0 && !Object.Embedded.Modules.empty())
    FormsWithHooks.insert(Object.Form);
  if (!Object.Foreign)
    return;
  Foreign.push_back({Object.Name, *Object.Foreign, Object.Form});
  // A shared library is verified by its own link.
  if (Object.Form != Kind::Linked)
    listUnverified(Object);
}

static GlobalValue *findExternal(const Module &M, StringRef Name) {
  GlobalValue *G = M.getNamedValue(Name);
  return G && !G->hasLocalLinkage() ? G : nullptr;
}

/// Makes the uses of the declaration \p G mean the symbol \p Name.
static void rename(GlobalValue &G, const std::string &Name) {
  GlobalValue *Other = G.getParent()->getNamedValue(Name);
  if (Other && Other->hasLocalLinkage())
    std::exchange(Other, nullptr)->setName(Name + ".local");
  if (!Other)
    return G.setName(Name);
  G.replaceAllUsesWith(Other);
  G.eraseFromParent();
}

/// A compiler drops a static variable unless it is marked `used`, and a linker
/// that collects garbage may unless it is marked `retain`.
void Resolution::findDoubtfulSets(const Module &M) {
  SmallVector<GlobalValue *> Used, Retained;
  collectUsedGlobalVariables(M, Used, /*CompilerUsed=*/true);
  collectUsedGlobalVariables(M, Retained, /*CompilerUsed=*/false);
  for (const GlobalVariable &G : M.globals()) {
    if (!G.hasSection() || G.isDeclaration() || is_contained(Retained, &G))
      continue;
    if (Linker.CollectsSets || (G.hasLocalLinkage() && !is_contained(Used, &G)))
      for (StringRef Bound : {"__start_", "__stop_"})
        Opts.Around.Disputed[(Bound + G.getSection()).str()] =
            "the possible removal of '" + G.getName().str() + "'";
  }
}

void Resolution::redirect(Module &M, const ObjectFile &Owner) {
  findDoubtfulSets(M);
  // Linkers differ on a use in the object that has the definition.
  bool StandsAlone =
      Owner.Form != Kind::Bitcode && Owner.Embedded.Modules.size() <= 1;
  for (const std::string &Name : Linker.Redirected.Wrapped) {
    GlobalValue *G = findExternal(M, Name);
    bool IsUsed = G && (!G->use_empty() || Name == "main");
    if (IsUsed && (!G->isDeclaration() || !StandsAlone))
      Opts.Around.Disputed[Name] = "--wrap";
    else if (G && G->isDeclaration())
      rename(*G, "__wrap_" + Name);
    if (GlobalValue *Real = M.getNamedValue("__real_" + Name);
        Real && Real->isDeclaration())
      rename(*Real, Name);
  }
}

/// Whether another definition, of that \p Strength, may be the one that runs.
static bool mayLose(const GlobalValue &Own, Binding Strength, Kind Form) {
  if (Strength < Binding::Weak)
    return false;
  if (Own.isDeclarationForLinker())
    return isInLibrary(Own.getName());
  return Form != Kind::Linked &&
         (Strength == Binding::Strong || Own.isWeakForLinker());
}

void Resolution::meetForeignCode(const Module &Program) {
  Surroundings &Around = Opts.Around;
  bool KnowsOwnCode = !Linker.Redirected.Wrapped.empty();
  for (const ForeignPart &Part : Foreign) {
    bool Matters = Part.Form != Kind::Linked;
    KnowsOwnCode |= Part.Form == Kind::Opaque;
    for (const auto &[Name, Strength] : Part.Seen.Symbols) {
      const GlobalValue *Own = findExternal(Program, Name);
      if (!Own)
        continue;
      bool IsShared =
          !Own->isDeclarationForLinker() &&
          (Part.Form != Kind::Linked || !Own->hasHiddenVisibility());
      KnowsOwnCode |= IsShared;
      Matters |= IsShared;
      if (mayLose(*Own, Strength, Part.Form))
        Around.Disputed.try_emplace(Name,
                                    "a definition in '" + Part.Name + "'");
    }
    Opts.WholeProgram &= !Matters;
  }
  // Until the program calls it, other code reaches the program only by name.
  for (const ForeignPart &Part : Foreign)
    if (KnowsOwnCode && Part.Seen.HookBytes > 0 && Around.Hooks.empty())
      Around.Hooks = "the constructors and destructors of '" + Part.Name + "'";
}

void Resolution::applyOptions(const Module &Program) {
  const Redirections &R = Linker.Redirected;
  Surroundings &Around = Opts.Around;
  Around.Obstacle = R.Obstacle;
  if (FormsWithHooks.contains(Kind::Bitcode) &&
      FormsWithHooks.contains(Kind::Relocatable))
    Around.Obstacle = "the order of constructors with and without -flto";
  TargetLibraryInfoImpl Builtins{Triple(Program.getTargetTriple())};
  for (const std::string &Name : R.Wrapped)
    if (LibFunc Known{};
        Builtins.getLibFunc(Name, Known) || Name == "__libc_start_main")
      Around.Obstacle =
          "--wrap=" + Name + ", whose calls the compiler adds and removes,";
  Around.Disputed.insert(R.Assigned.begin(), R.Assigned.end());
  for (const Function &F : Program)
    if (R.FoldsFunctions && !F.isDeclaration() &&
        F.hasAddressTaken(nullptr, false, true, /*IngoreLLVMUsed=*/true))
      Around.Disputed.try_emplace(F.getName().str(), "--icf=all");
  if (!R.Hook.empty())
    Around.Hooks = R.Hook;
  if (!Linker.IsShared && Program.getNamedValue("main"))
    Around.Start = R.Start;
}

void Resolution::finish(Module &Program) {
  Surroundings &Around = Opts.Around;
  for (const auto &[Archive, Members] : ForeignMembers)
    Around.Unverified.push_back(
        Members.size() == 1
            ? Members.front() + ", which has no bitcode"
            : formatv("{0} and {1} more of its archive, which have no bitcode",
                      Members.front(), Members.size() - 1)
                  .str());
  Opts.WholeProgram &= !Linker.IsShared;
  bool SeesEveryDefinition =
      Opts.WholeProgram &&
      none_of(Foreign, [](auto &Part) { return Part.Form == Kind::Opaque; });
  meetForeignCode(Program);
  applyOptions(Program);
  std::erase_if(Around.Disputed, [&](const auto &Entry) {
    return !Program.getNamedValue(Entry.first);
  });
  Opts.WholeProgram &= !Around.isActive();

  // The others have been disputed, so these are the definitions that run.
  for (GlobalValue &G : Program.global_values())
    if (SeesEveryDefinition && !Opts.WholeProgram && !G.isDeclaration() &&
        G.isInterposable())
      G.setLinkage(GlobalValue::ExternalLinkage);
}

} // namespace hornbeam
