//===- ConstLocals.cpp - Writes to local constants ------------------------===//
//
// In IR, a `const` local is a variable like any other, and its initialiser is a
// few stores. This step tells those from later writes.
//
//===----------------------------------------------------------------------===//

#include "Core/Objects.h"
#include "Lower/Builder.h"
#include "Lower/Source.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

/// What one function does with a local by its name.
struct Uses {
  /// Each with the address that it writes to.
  SmallVector<std::pair<Instruction *, const Value *>> Writes;
  /// What no initialiser does: to read it, or to pass its address on.
  SmallVector<const Instruction *> Others;
  /// Whether another function gives it its value.
  bool IsResult = false;
};

Uses findUses(AllocaInst &Local) {
  Uses Found;
  SetVector<Value *> Addresses;
  Addresses.insert(&Local);
  for (size_t Next = 0; Next < Addresses.size(); ++Next)
    for (Use &U : Addresses[Next]->uses()) {
      auto *I = cast<Instruction>(U.getUser());
      const auto *Call = dyn_cast<CallBase>(I);
      if (isa<GetElementPtrInst>(I) || I->getName().starts_with("arrayinit"))
        Addresses.insert(I);
      else if (isa<StoreInst>(I)
                   ? U.getOperandNo() == 1
                   : isa<MemIntrinsic>(I) && U.getOperandNo() == 0)
        Found.Writes.emplace_back(I, U);
      else if (Call && Call->isArgOperand(&U) &&
               Call->paramHasAttr(U.getOperandNo(), Attribute::StructRet))
        Found.IsResult = true;
      else if (isa<LoadInst>(I) ? !I->getName().starts_with("bf.")
                                : Call && !I->isLifetimeStartOrEnd())
        Found.Others.push_back(I);
    }
  return Found;
}

/// Whether \p Later writes where \p Earlier has, which an initialiser does only
/// after it has cleared all, and for bit-fields.
bool repeats(const Instruction &Later, const Value &Address,
             const Instruction &Earlier, const Value &First) {
  if (isa<MemSetInst>(Earlier) ||
      Later.getOperand(0)->getName().starts_with("bf."))
    return false;
  const DataLayout &DL = Later.getModule()->getDataLayout();
  std::optional<int64_t> Offset = Address.getPointerOffsetFrom(&First, DL);
  const auto *Copy = dyn_cast<MemTransferInst>(&Earlier);
  const auto *Length =
      Copy ? dyn_cast<ConstantInt>(Copy->getLength()) : nullptr;
  return Offset && *Offset >= 0 &&
         *Offset < (Length ? Length->getSExtValue() : 1);
}

bool isInitialiser(const Instruction &Write, const Value &Address,
                   const Uses &All, const DominatorTree &Tree) {
  // Clang's names for what a subscript and a sum give.
  if (Address.getName().starts_with("arrayidx") ||
      Address.getName().starts_with("add.ptr"))
    return false;
  // The stores for one list of values all have the place of its brace.
  if (any_of(All.Writes, [&](const auto &Other) {
        return Other.first != &Write && Write.getDebugLoc() &&
               Other.first->getDebugLoc() == Write.getDebugLoc();
      }))
    return true;
  return none_of(All.Others,
                 [&](auto *Other) { return Tree.dominates(Other, &Write); }) &&
         none_of(All.Writes, [&](const auto &Other) {
           return Tree.dominates(Other.first, &Write) &&
                  repeats(Write, Address, *Other.first, *Other.second);
         });
}

SmallVector<AllocaInst *> constantsOf(Function &F) {
  SmallVector<AllocaInst *> Constants;
  for (Instruction &I : instructions(F))
    if (isa<AllocaInst>(I) && core::hasTrait(I, core::Trait::DeclaredConst))
      Constants.push_back(cast<AllocaInst>(&I));
  return Constants;
}

} // namespace

void releaseConstResults(Function &F) {
  // An optimiser may let any callee write straight into the constant.
  for (AllocaInst *Local : constantsOf(F))
    if (!isUnoptimised(F) || findUses(*Local).IsResult)
      core::clearTrait(*Local, core::Trait::DeclaredConst);
}

void guardConstLocals(Function &F) {
  DominatorTree Tree(F);
  for (AllocaInst *Local : constantsOf(F)) {
    Uses All = findUses(*Local);
    if (!All.IsResult)
      core::setTrait(*Local, core::Trait::ReadOnly);
    for (auto [Write, Address] : All.Writes) {
      if (isInitialiser(*Write, *Address, All, Tree))
        Write->setMetadata(InitialisingWrite, MDNode::get(F.getContext(), {}));
      else
        requireBefore(*Write, PropertyKind::ReadOnly,
                      ConstantInt::getFalse(F.getContext()));
    }
  }
}

} // namespace hornbeam::lowering
