//===- Contexts.cpp - A copy of a function for each caller ----------------===//

#include "Core/Objects.h"
#include "Lower/Simplify.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam::lowering {

CallOrder::CallOrder(const core::Program &P) {
  // The start is not internal, so the graph's root leads to it.
  CallGraph Graph(*P.IR);
  for (auto It = scc_begin(&Graph); !It.isAtEnd(); ++It)
    for (CallGraphNode *Node : *It) {
      Function *F = Node->getFunction();
      if (!F || F->empty())
        continue;
      CalleesFirst.push_back(F);
      if (It.hasCycle())
        Recursive.insert(F);
    }
}

static bool passesPointers(const Function &F) {
  return any_of(F.getFunctionType()->subtypes(),
                [](const Type *Ty) { return Ty->isPointerTy(); });
}

/// Chooses the functions that, with their own copies of callees, have at most
/// \p Limit instructions. Returns the size of the program with those copied.
static size_t plan(const CallOrder &Order, size_t Limit,
                   DenseMap<const Function *, size_t> &Copied) {
  size_t Total = 0;
  for (const Function *F : Order.CalleesFirst) {
    size_t Size = 0;
    for (const Instruction &I : instructions(*F)) {
      const auto *Call = dyn_cast<CallInst>(&I);
      Size += 1 + (Call ? Copied.lookup(Call->getCalledFunction()) : 0);
    }
    if (Size <= Limit && passesPointers(*F) && !Order.Recursive.contains(F) &&
        !core::hasTrait(*F, core::Trait::Contracted))
      Copied[F] = Size;
    if (!Copied.contains(F) || F->hasAddressTaken())
      Total += Size;
  }
  return Total;
}

void cloneForContexts(core::Program &P) {
  // Copies separate objects, but the clauses grow with them.
  constexpr size_t FreeInstructions = 3000, MaxGrowth = 2;
  size_t Budget = FreeInstructions + MaxGrowth * P.IR->getInstructionCount();
  CallOrder Order(P);
  DenseMap<const Function *, size_t> Copied;
  for (size_t Limit = FreeInstructions; plan(Order, Limit, Copied) > Budget;
       Limit /= 2)
    Copied.clear();

  for (Function *F : reverse(Order.CalleesFirst)) {
    if (!Copied.contains(F))
      continue;
    for (Use &U : make_early_inc_range(F->uses())) {
      auto *Call = dyn_cast<CallInst>(U.getUser());
      ValueToValueMapTy Copies;
      if (Call && Call->isCallee(&U) && !F->hasOneUse())
        U.set(CloneFunction(F, Copies));
    }
  }
}

} // namespace hornbeam::lowering
