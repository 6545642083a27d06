//===- Ghosts.h - Variables that only checks read --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_GHOSTS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_GHOSTS_H

#include "Lower/Builder.h"
#include "Lower/Threads/Conflicts.h"

namespace hornbeam::lowering {

/// A 32-bit variable that lowering adds when it is first used. It starts at 0.
class Ghost {
public:
  explicit Ghost(llvm::StringRef Name) : Name(Name) {}

  llvm::Value *get(Builder &B) {
    return B.CreateLoad(B.getInt32Ty(), variable(B));
  }
  void set(Builder &B, llvm::Value *New) { B.CreateStore(New, variable(B)); }
  /// Returns the new value.
  llvm::Value *add(Builder &B, int Step) {
    llvm::Value *New =
        B.CreateAdd(get(B), llvm::ConstantInt::getSigned(B.getInt32Ty(), Step));
    set(B, New);
    return New;
  }
  llvm::GlobalVariable *variable(Builder &B) {
    if (!Variable)
      Variable = addVariable(*B.GetInsertBlock()->getModule(), Name, 4);
    return Variable;
  }

private:
  llvm::StringRef Name;
  llvm::GlobalVariable *Variable = nullptr;
};

/// Adds the checks for races; see Races.cpp. \p IsOutsideSections gives the
/// condition that the thread is in no section before an instruction.
void watchForRaces(
    core::Program &P, const Options &Opts, Protection &Facts,
    const Conflicts &Found,
    llvm::function_ref<llvm::Value *(Builder &, const llvm::Instruction &)>
        IsOutsideSections);

} // namespace hornbeam::lowering

#endif
