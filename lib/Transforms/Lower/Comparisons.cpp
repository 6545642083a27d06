//===- Comparisons.cpp - Whether sorting has effects ----------------------===//

#include "Core/Core.h"
#include "Lower/Source.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::lowering {

/// A failed check ends the run, and the interpreter tries every pair for those.
static bool onlyReads(const CallBase &Call, const Function &Callee) {
  using core::Primitive;
  return Call.isLifetimeStartOrEnd() ||
         (Callee.isIntrinsic() && Call.onlyReadsMemory()) ||
         core::is(Call, Primitive::Check) || core::is(Call, Primitive::Reach) ||
         is_contained({"strcmp", "strncmp", "strcasecmp", "strncasecmp",
                       "memcmp", "strlen", "abs", "labs", "llvm.ubsantrap"},
                      Callee.getName());
}

bool comparesPurely(const Module &M) {
  SetVector<const Function *> Code;
  for (auto [Name, Position] :
       {std::pair("qsort", 3U), {"qsort_r", 3}, {"bsearch", 4}})
    if (const Function *Sort = M.getFunction(Name))
      for (const User *U : Sort->users()) {
        const auto *Call = dyn_cast<CallBase>(U);
        const auto *Given =
            Call && Position < Call->arg_size()
                ? dyn_cast<Function>(Call->getArgOperand(Position))
                : nullptr;
        if (!Given)
          return false;
        Code.insert(Given);
      }
  for (size_t Next = 0; Next < Code.size(); ++Next)
    for (const Instruction &I : instructions(*Code[Next])) {
      if (isa<StoreInst, MemIntrinsic>(I) &&
          isa<AllocaInst>(getUnderlyingObject(I.getOperand(isa<StoreInst>(I)))))
        continue;
      const Function *Callee =
          isa<CallBase>(I) ? calleeOf(cast<CallBase>(I)) : nullptr;
      if (Callee && !Callee->isDeclaration())
        Code.insert(Callee);
      else if (Callee ? !onlyReads(cast<CallBase>(I), *Callee)
                      : I.mayWriteToMemory())
        return false;
    }
  return true;
}

} // namespace hornbeam::lowering
