//===- Multiplicity.cpp - How often code can run --------------------------===//

#include "Memory/Multiplicity.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace hornbeam {

Multiplicity::Multiplicity(const PointsTo &Analysis) {
  DenseMap<const Function *, std::vector<const CallInst *>> Callers;
  DenseMap<const Function *, std::vector<const Function *>> Called;
  for (const auto &[Call, Targets] : Analysis.Callees)
    for (const Function *Callee : Targets) {
      Callers[Callee].push_back(Call);
      Called[Call->getFunction()].push_back(Callee);
    }

  for (const Function *F : Analysis.Reachable) {
    for (auto It = scc_begin(F); !It.isAtEnd(); ++It)
      if (It.hasCycle())
        InCycle.insert(It->begin(), It->end());
    SetVector<const Function *> Below(Called[F].begin(), Called[F].end());
    for (size_t Next = 0; Next < Below.size(); ++Next)
      for (const Function *Callee : Called[Below[Next]])
        Below.insert(Callee);
    if (Below.contains(F))
      Recursive.insert(F);
    // A function with one call site comes after its caller in this order.
    ArrayRef<const CallInst *> Sites = Callers[F];
    if (!Analysis.Callbacks.contains(F) &&
        (Sites.empty() || (Sites.size() == 1 && runsOnce(*Sites.front()))))
      Once.insert(F);
  }
}

SmallVector<const Instruction *, 2> endsOf(const AllocaInst &Local) {
  SmallVector<const Instruction *, 2> Ends;
  for (const User *U : Local.users())
    if (core::is(*U, core::Primitive::End))
      Ends.push_back(cast<Instruction>(U));
  return Ends;
}

bool Multiplicity::endsBeforeNext(const AllocaInst &Local) const {
  if (Recursive.contains(Local.getFunction()))
    return false;
  if (!InCycle.contains(Local.getParent()))
    return true;
  // An end in its own block comes after it, as it dominates its uses.
  SmallPtrSet<const BasicBlock *, 4> Ending;
  for (const Instruction *End : endsOf(Local))
    Ending.insert(End->getParent());
  SmallSetVector<const BasicBlock *, 8> Living;
  Living.insert(Local.getParent());
  for (size_t Next = 0; Next < Living.size(); ++Next) {
    if (Ending.contains(Living[Next]))
      continue;
    if (is_contained(successors(Living[Next]), Local.getParent()))
      return false;
    Living.insert(succ_begin(Living[Next]), succ_end(Living[Next]));
  }
  return true;
}

} // namespace hornbeam
