//===- Fortified.cpp - Undo _FORTIFY_SOURCE -------------------------------===//
//
// glibc's checked functions do what the plain ones do, but end a run that would
// write past an object. Such a run has undefined behaviour, so the plain ones
// can stand in.
//
//===----------------------------------------------------------------------===//

#include "Library/Library.h"
#include "Lower/Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

/// The arguments that `__NAME_chk` has and `NAME` lacks.
struct Extra {
  StringRef Names;
  unsigned First, Count;
};

constexpr Extra Extras[] = {
    {"longjmp", 0, 0},
    {"printf vprintf", 0, 1},
    {"fprintf vfprintf dprintf vdprintf asprintf vasprintf syslog vsyslog "
     "fgets fgets_unlocked fread fread_unlocked",
     1, 1},
    {"sprintf vsprintf", 1, 2},
    {"snprintf vsnprintf", 2, 2},
    {"strcpy stpcpy strcat explicit_bzero getcwd realpath gethostname", 2, 1},
    {"memcpy memmove mempcpy memset strncpy stpncpy strncat strlcpy strlcat "
     "read readlink poll recv recvfrom ttyname_r",
     3, 1},
    {"pread pread64", 4, 1}};

bool isChecked(const Function *F) {
  return F && F->isDeclaration() && F->getName().starts_with("__") &&
         F->getName().ends_with("_chk");
}

/// The library function that \p F stands for, if it is a header's wrapper.
StringRef wrappedName(const Function &F) {
  StringRef Name = F.getName();
  bool IsInline = F.hasAvailableExternallyLinkage() ||
                  (F.hasLocalLinkage() && Name.consume_back(".inline"));
  bool Checks = IsInline && any_of(instructions(F), [](const Instruction &I) {
                  const auto *Call = dyn_cast<CallBase>(&I);
                  return Call && isChecked(calleeOf(*Call));
                });
  return Checks && library::hasName(Name) ? Name : "";
}

template <typename Range> auto without(const Extra &Dropped, Range &&All) {
  auto Kept = to_vector(All);
  Kept.erase(Kept.begin() + Dropped.First,
             Kept.begin() + Dropped.First + Dropped.Count);
  return Kept;
}

void callPlain(CallInst &Call, StringRef Name, const Extra &Dropped) {
  FunctionType *Checked = Call.getFunctionType();
  if (Checked->getNumParams() < Dropped.First + Dropped.Count)
    return;
  FunctionCallee Plain = Call.getModule()->getOrInsertFunction(
      Name, FunctionType::get(Checked->getReturnType(),
                              without(Dropped, Checked->params()),
                              Checked->isVarArg()));
  CallInst *New = CallInst::Create(
      Plain, without(Dropped, SmallVector<Value *>(Call.args())), "",
      Call.getIterator());
  New->setDebugLoc(Call.getDebugLoc());
  Call.replaceAllUsesWith(New);
  Call.eraseFromParent();
}

} // namespace

void undoFortifying(Module &M) {
  for (Function &F : make_early_inc_range(M)) {
    StringRef Name = wrappedName(F);
    if (Name == F.getName() && !Name.empty()) {
      F.deleteBody();
    } else if (!Name.empty()) {
      F.replaceAllUsesWith(
          M.getOrInsertFunction(Name, F.getFunctionType()).getCallee());
      F.eraseFromParent();
    }
  }
  for (const Extra &Dropped : Extras)
    for (StringRef Name : split(Dropped.Names, ' ')) {
      Function *Checked = M.getFunction(("__" + Name + "_chk").str());
      // The library's own check would not call the program's function.
      const GlobalValue *Own = M.getNamedValue(Name);
      if (!isChecked(Checked) || (Own && !Own->isDeclaration()))
        continue;
      for (User *U : SmallVector<User *>(Checked->users()))
        if (auto *Call = dyn_cast<CallInst>(U);
            Call && calleeOf(*Call) == Checked)
          callPlain(*Call, Name, Dropped);
    }
}

} // namespace hornbeam::lowering
