//===- LowerCall.cpp - Calls ----------------------------------------------===//

#include "Encode/Intrinsics.h"
#include "Encode/Lowering.h"

using namespace llvm;

namespace hornbeam {

FunctionLowering::Result FunctionLowering::lowerCall(const CallInst &Call) {
  if (std::optional<core::Primitive> Op = core::primitiveOf(Call))
    return lowerPrimitive(Call, *Op);
  const Function *Callee = Call.getCalledFunction();
  if (!Callee)
    return callIndirectly(Call);
  if (!Callee->isIntrinsic())
    return callFunction(Call, *Callee);
  SmallVector<Number, 3> Args;
  for (const Use &Arg : Call.args())
    Args.push_back(number(Arg));
  return Scalar{Call.getType()->isFloatingPointTy()
                    ? lowerFloatOperation(Call, Args, A, E)
                    : lowerIntrinsic(Callee->getIntrinsicID(), Args, A, E)};
}

FunctionLowering::Result
FunctionLowering::callIndirectly(const CallInst &Call) {
  Number Target = value(Call.getCalledOperand()).Bits;
  std::vector<std::pair<const Function *, Term>> Cases;
  Terms Mismatches;
  for (const Function *Callee : Shared.Layout.calleesOf(Call)) {
    Term IsChosen = A.equal(
        Target, A.constant(Shared.Layout.objectOf(Callee).Id, Target.Width));
    if (core::canCall(Call, *Callee))
      Cases.emplace_back(Callee, IsChosen);
    else
      Mismatches.push_back(IsChosen);
  }
  E.lose(Event::Kind::Unmodelled, "a call that does not match its function",
         disjunction(Mismatches));

  Result Returned;
  if (!Call.getType()->isVoidTy())
    Returned = Shared.variable(&Call, Call.getType(), Call.getName());
  std::vector<unsigned> CaseBlocks;
  for (const Term &IsChosen : make_second_range(Cases)) {
    CaseBlocks.push_back(E.newBlock());
    E.branch(IsChosen, CaseBlocks.back());
  }
  unsigned After = E.newBlock();
  for (auto [Callee, Case] : zip_equal(make_first_range(Cases), CaseBlocks)) {
    E.moveTo(Case);
    Result Own = callFunction(Call, *Callee);
    if (!Call.use_empty())
      Shared.assign(*Returned, *Own);
    E.jump(After);
  }
  E.moveTo(After);
  return Call.use_empty() ? std::nullopt : Returned;
}

FunctionLowering::Result
FunctionLowering::callFunction(const CallInst &Call, const Function &Callee) {
  const ProgramLowering::Interface &Target = Shared.Interfaces.at(&Callee);
  Terms Args;
  for (auto [Slot, Arg] : zip(Target.Params, Call.args()))
    append(Args, Shared.sources(Slot, value(Arg)));
  Result Returned;
  if (Target.Result)
    Returned = Shared.variable(&Callee.getEntryBlock(), Callee.getReturnType(),
                               Callee.getName());
  noteTransfer(Call, Callee);
  E.call(Target.Id, Args, Returned ? Shared.targets(*Returned) : Terms());
  return Returned;
}

} // namespace hornbeam
