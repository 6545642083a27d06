//===- LowerCall.cpp - Calls ----------------------------------------------===//

#include "Encode/Intrinsics.h"
#include "Encode/Lowering.h"

using namespace llvm;

namespace hornbeam {

Scalars FunctionLowering::lowerCall(const CallBase &Call) {
  ArrayRef<const Function *> Callees = Shared.Layout.calleesOf(Call);
  if (calleeOf(Call) || Call.isInlineAsm())
    return lowerCall(Call, Callees.front());

  Number Target = value(Call.getCalledOperand()).front().Bits;
  E.require(PropertyKind::Null, negation(A.isZero(Target)));
  if (is_contained(Callees, nullptr))
    return lowerCall(Call, nullptr);

  Scalars Result = Shared.variables(&Call, Call.getType(), Call.getName());
  Terms Matches;
  std::vector<unsigned> Cases;
  for (const Function *Callee : Callees)
    Matches.push_back(A.equal(
        Target, A.constant(Shared.Layout.objectOf(Callee).Id, Target.Width)));
  E.require(PropertyKind::Bounds, disjunction(Matches));
  for (const Term &Match : Matches) {
    Cases.push_back(E.newBlock());
    E.branch(Match, Cases.back());
  }
  unsigned After = E.newBlock();
  for (auto [Callee, Case] : zip_equal(Callees, Cases)) {
    E.moveTo(Case);
    Scalars Returned = lowerCall(Call, Callee);
    E.assign(Shared.targets(Result), Shared.sources(Result, Returned));
    E.jump(After);
  }
  E.moveTo(After);
  return Result;
}

static PropertyId markedProperty(const CallBase &Marker) {
  return cast<ConstantInt>(Marker.getArgOperand(0))->getZExtValue();
}

Scalars FunctionLowering::lowerCall(const CallBase &Call,
                                    const Function *Callee) {
  switch (CallKind Kind = classify(Call, Callee)) {
  case CallKind::Defined:
    return callDefined(Call, *Callee);
  case CallKind::Computation:
    return compute(Call, *Callee);
  case CallKind::Allocate:
  case CallKind::Reallocate:
    return allocate(Call, Kind == CallKind::Reallocate);
  case CallKind::Input:
  case CallKind::Uninitialised:
  case CallKind::External:
  case CallKind::Unmodelled:
    return callUnknown(Call, Callee, Kind);
  case CallKind::StreamFlag: {
    Scalars Result = Shared.arbitrary(&Call, Call.getType(), "flag");
    Number IsSet = number(Call.getArgOperand(0));
    std::string Construct = describeUnmodelled(Call, Callee);
    E.approximate(Event::Kind::Unmodelled, Construct,
                  negation(A.equal(Result.front().Bits, IsSet)));
    // Only the interpreter can tell whether it is the same stream.
    E.note({Event::Kind::Unmodelled, &Call, Construct, {}}, {},
           negation(A.isZero(IsSet)));
    return Result;
  }
  case CallKind::Reach:
    E.reach({markedProperty(Call), true}, boolean(true));
    break;
  case CallKind::Fail:
    E.reach({markedProperty(Call), false}, boolean(true));
    [[fallthrough]];
  case CallKind::Exit:
    E.moveTo(E.newBlock()); // Nothing leads to the code after it.
    break;
  case CallKind::Assume: {
    Term Holds = negation(A.isZero(value(Call.getArgOperand(0)).front().Bits));
    // A model's assumptions describe its inputs; they are not the user's.
    if (Callee->getName() == marker::Assume)
      E.constrain(Holds);
    else
      E.assume(Holds, "a false assumption");
    break;
  }
  case CallKind::Free:
    Memory.release(place(Call.getArgOperand(0)));
    break;
  case CallKind::Copy:
  case CallKind::Fill:
    copyOrFill(Call, Kind == CallKind::Copy);
    break;
  case CallKind::LifetimeStart:
    Memory.forget(place(Call.getArgOperand(Call.arg_size() - 1)));
    break;
  case CallKind::LifetimeEnd:
  case CallKind::NoEffect:
    break;
  }
  return Shared.arbitrary(&Call, Call.getType(), "unused");
}

Scalars FunctionLowering::callDefined(const CallBase &Call,
                                      const Function &Callee) {
  const ProgramLowering::Interface &Target = Shared.Interfaces.at(&Callee);
  bool Matches = matchesSignature(Call, Callee);
  if (!Matches)
    E.approximate(Event::Kind::Unmodelled,
                  ("a call of '" + Callee.getName() + "' that " +
                   (Callee.isVarArg() ? "passes variadic arguments"
                                      : "does not match its definition"))
                      .str());
  Terms Args;
  for (const Argument &Param : Callee.args())
    append(Args,
           Shared.sources(
               Target.Params[Param.getArgNo()],
               Matches ? value(Call.getArgOperand(Param.getArgNo()))
                       : Shared.arbitrary(&Param, Param.getType(), "any")));
  Scalars Result = Shared.variables(&Callee.getEntryBlock(),
                                    Callee.getReturnType(), Callee.getName());
  if (Matches)
    noteCall(Call, Callee);
  E.call(Target.Id, Args, Shared.targets(Result));
  if (Call.getType() == Callee.getReturnType())
    return Result;
  return Shared.arbitrary(&Call, Call.getType(), "any");
}

Scalars FunctionLowering::callUnknown(const CallBase &Call,
                                      const Function *Callee, CallKind Kind) {
  if (Kind == CallKind::External || Kind == CallKind::Unmodelled)
    for (const Use &Arg : Call.args())
      for (auto [Position, L] : enumerate(leavesOf(Arg->getType(), DL)))
        if (L.isPointer())
          Memory.forget(place(Arg, Position));
  if (Kind == CallKind::Unmodelled) {
    std::string Construct = describeUnmodelled(Call, Callee);
    if (any_of(Call.args(),
               [](auto &A) { return A->getType()->isPointerTy(); }))
      for (PropertyKind Check :
           {PropertyKind::Null, PropertyKind::Lifetime, PropertyKind::Bounds})
        E.requireUnknown(Check, Construct);
    return unmodelled(Call, Construct);
  }

  std::string Name = Callee->getName().str();
  if (Kind == CallKind::External && Name != marker::Overwrite)
    E.Source.Assumptions.insert(
        "'" + Name +
        "' has no body: it returns any value, and writes "
        "only through its pointer arguments");

  StringRef Variable = Shared.Signs.sourceName(&Call);
  Scalars Result = Shared.arbitrary(&Call, Call.getType(),
                                    Variable.empty() ? "input" : Variable);
  if (Kind == CallKind::Uninitialised)
    noteValues(Event::Kind::Arbitrary, Call, "an uninitialised variable",
               Result);
  else
    noteValues(Event::Kind::Input, Call, Name, Result);
  return Result;
}

Scalars FunctionLowering::compute(const CallBase &Call,
                                  const Function &Callee) {
  SmallVector<Number, 3> Args;
  for (const Use &Arg : Call.args()) {
    if (!Arg->getType()->isIntegerTy() && !Arg->getType()->isFloatingPointTy())
      return unmodelled(Call, describeUnmodelled(Call, &Callee));
    Args.push_back(number(Arg));
  }
  if (!Args.empty() && Call.getOperand(0)->getType()->isFloatingPointTy() &&
      !Call.getType()->isAggregateType())
    return {{lowerFloatOperation(Call, Args, A, E)}};

  Scalars Result;
  for (const Number &Part : lowerIntrinsic(Callee.getIntrinsicID(), Args, A, E))
    Result.push_back({Part});
  return Result.empty() ? unmodelled(Call, describeUnmodelled(Call, &Callee))
                        : Result;
}

Scalars FunctionLowering::allocate(const CallBase &Call, bool Reallocates) {
  Number Size = number(Call.getArgOperand(Reallocates));
  Scalars Result = Shared.variables(&Call, Call.getType(), Call.getName());
  auto SetResult = [&](const Pointer &P) {
    E.assign(Shared.targets(Result), Shared.sources(Result, Scalar::of(P)));
  };

  // No object can be larger than PTRDIFF_MAX.
  Term IsPossible = A.compare(CmpInst::ICMP_ULE, Size,
                              A.constant(APInt::getSignedMaxValue(Size.Width)));
  Term Succeeds = boolean(true);
  if (E.Opts.MallocMayFail) {
    Number Fails = A.arbitrary("fails", 1, false);
    E.note({Event::Kind::Input,
            &Call,
            marker::AllocationFails.str(),
            {{"", Type::getInt1Ty(Call.getContext()), false}}},
           Fails.T);
    Succeeds = conjunction({negation(Fails.T), IsPossible});
    SetResult(Memory.null());
  } else {
    E.Source.Assumptions.insert("allocation succeeds (see --malloc-may-fail)");
    E.assume(IsPossible, "an allocation that cannot succeed");
  }

  Place New;
  auto Allocate = [&] {
    New =
        Memory.allocate(&Call, A.resize(Size, Memory.Cells.OffsetWidth, false));
    SetResult(New.At);
    if (!Reallocates)
      return;
    Place Old = place(Call.getArgOperand(0));
    Memory.release(Old);
    E.when(negation(A.isZero(Old.At.Object)),
           [&] { Memory.copyObject(New, Old); });
    // glibc's realloc to a size of zero frees, and returns null.
    E.when(conjunction({A.isZero(Size), negation(A.isZero(Old.At.Object))}),
           [&] { SetResult(Memory.null()); });
  };
  if (Succeeds.is_true() && !Reallocates) {
    Allocate();
    return {Scalar::of(New.At)}; // This keeps a constant object a constant.
  }
  E.when(Succeeds, Allocate);
  return Result;
}

/// Whether \p Bytes bytes from \p Pointer are evidently all of one object.
static bool coversObject(const Value *Pointer, const Value *Bytes,
                         const MemoryLayout &Layout) {
  const auto *Call = dyn_cast<CallBase>(Pointer);
  if (Call && classify(*Call, calleeOf(*Call)) == CallKind::Allocate)
    return Call->getArgOperand(0) == Bytes;
  const auto *Size = dyn_cast<ConstantInt>(Bytes);
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  return Size &&
         (isa<AllocaInst>(Pointer) || (Global && Global->hasInitializer())) &&
         Layout.objectOf(Pointer).Size == Size->getLimitedValue();
}

void FunctionLowering::copyOrFill(const CallBase &Call, bool Copies) {
  const Value *To = Call.getArgOperand(0), *Source = Call.getArgOperand(1);
  const Value *Size = Call.getArgOperand(2);
  auto [Count, ElementSize] = splitLength(Size);
  Length L{number(Count), ElementSize};
  Number Bytes = A.resize(number(Size), Memory.Cells.OffsetWidth, false);
  E.when(negation(A.isZero(Bytes)), [&] {
    if (Copies)
      requireValid(Source, Bytes);
    requireValid(To, Bytes);
    if (Copies)
      Memory.copy(place(To), place(Source), L);
    else
      Memory.fill(place(To), number(Source), L,
                  coversObject(To, Size, Shared.Layout));
  });
}

} // namespace hornbeam
