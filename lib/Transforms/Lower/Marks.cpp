//===- Marks.cpp - What only the front end knows --------------------------===//
//
// IR does not say that a `<<` was signed, how wide its count was, or that a
// folded constant overflowed. With -fsanitize-trap, clang tests all three and
// branches to a trap. This turns those branches back into straight code.
//
//===----------------------------------------------------------------------===//

#include "Lower/Builder.h"
#include "Lower/Source.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam::lowering {
namespace {

/// Clang's numbers for its checks.
enum TrapCode : uint8_t {
  AddOverflow = 0,
  DivisionFault = 3,
  FloatCastOverflow = 5,
  MulOverflow = 12,
  NegateOverflow = 13,
  ShiftFault = 20,
  SubOverflow = 21,
  ArrayBoundNotPositive = 24
};

/// Restores the `nsw` instruction that clang would have written.
void restoreArithmetic(Instruction &Branch, Value *Holds) {
  Value *Pair = nullptr;
  auto *Call = match(Holds, m_Not(m_ExtractValue<1>(m_Value(Pair))))
                   ? dyn_cast<WithOverflowInst>(Pair)
                   : nullptr;
  if (!Call || !Call->isSigned())
    return requireBefore(Branch, PropertyKind::Overflow, Holds);
  auto *Plain = cast<Instruction>(Builder(Call).CreateBinOp(
      Call->getBinaryOp(), Call->getLHS(), Call->getRHS()));
  Plain->setHasNoSignedWrap();
  Plain->setName(Plain->getOpcodeName());
  for (User *Part : Call->users())
    if (match(Part, m_ExtractValue<0>(m_Value())))
      Part->replaceAllUsesWith(Plain);
}

/// A `<<` has a phi for whether the value fits. Compilers define that overflow,
/// and programs rely on it, so it is not assumed absent.
void readShift(Instruction &Branch, Value *Holds, const Options &Opts) {
  Value *CountFits = Holds, *ValueFits = nullptr;
  match(Holds, m_And(m_Value(CountFits), m_Value(ValueFits)));
  requireBefore(Branch, PropertyKind::Shift, CountFits);
  for (PropertyKind Kind : {PropertyKind::Overflow, PropertyKind::Shift})
    if (ValueFits && Opts.Checks.contains(Kind))
      return requireBefore(Branch, Kind, ValueFits);
}

/// False if the trap is not one of those that Hornbeam asks for.
bool readMark(Instruction &Branch, uint64_t Code, const Options &Opts) {
  Value *Holds = Branch.getOperand(0);
  switch (Code) {
  case AddOverflow:
  case SubOverflow:
  case MulOverflow:
  case NegateOverflow:
    restoreArithmetic(Branch, Holds);
    return true;
  case ShiftFault:
    readShift(Branch, Holds, Opts);
    return true;
  case DivisionFault:
  case FloatCastOverflow:
    // Unless clang has folded it, the instruction itself is still there.
    if (!match(Holds, m_Zero()))
      return true;
    if (Code == DivisionFault && Opts.Checks.contains(PropertyKind::Overflow) &&
        !Opts.Checks.contains(PropertyKind::Division))
      Holds = Builder(&Branch).unmodelled(
          Holds->getType(), "a division of constants that is undefined");
    requireBefore(Branch,
                  Code == DivisionFault && isa<Constant>(Holds)
                      ? PropertyKind::Division
                      : PropertyKind::Overflow,
                  Holds);
    return true;
  case ArrayBoundNotPositive:
    // Compilers accept a length of zero too.
    if (Opts.Checks.contains(PropertyKind::Bounds))
      requireBefore(Branch, PropertyKind::Bounds, Holds);
    return true;
  default:
    return false;
  }
}

} // namespace

void requireBefore(Instruction &I, PropertyKind Kind, Value *Holds) {
  Builder B(&I);
  B.CreateCall(I.getModule()->getOrInsertFunction(
                   RequireName, B.getVoidTy(), B.getInt32Ty(), B.getInt1Ty()),
               {B.getInt32(static_cast<unsigned>(Kind)), Holds});
}

void readSanitizerMarks(Function &F, const Options &Opts) {
  SmallVector<BasicBlock *> Continuations;
  for (BasicBlock &Block : F) {
    auto *Branch = dyn_cast<BranchInst>(Block.getTerminator());
    uint64_t Code = 0;
    if (!Branch || !Branch->isConditional() ||
        !match(&Branch->getSuccessor(1)->front(),
               m_Intrinsic<Intrinsic::ubsantrap>(m_ConstantInt(Code))) ||
        !readMark(*Branch, Code, Opts))
      continue;
    Continuations.push_back(Branch->getSuccessor(0));
    Branch->setCondition(ConstantInt::getTrue(F.getContext()));
    ConstantFoldTerminator(&Block);
  }
  for (BasicBlock *Block : Continuations)
    MergeBlockIntoPredecessor(Block);
}

} // namespace hornbeam::lowering
