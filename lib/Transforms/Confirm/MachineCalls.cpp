//===- MachineCalls.cpp - The interpreter's calls -------------------------===//

#include "Confirm/Machine.h"
#include "Memory/Shapes.h"

using namespace llvm;

namespace hornbeam::confirm {

Data Machine::call(const CallBase &Call) {
  const Function *Callee = calleeOf(Call);
  if (!Callee && !Call.isInlineAsm()) {
    Datum Pointer = value(Call.getCalledOperand()).front();
    if (Pointer.Bits.isZero())
      undefined(PropertyKind::Null);
    if (Pointer.Target && Pointer.Bits == Pointer.Target->Base)
      Callee = dyn_cast_or_null<Function>(Pointer.Target->Site);
  }
  auto [Known, IsNew] = Kinds.try_emplace({&Call, Callee});
  if (IsNew)
    Known->second = classify(Call, Callee);

  switch (CallKind Kind = Known->second) {
  case CallKind::Defined: {
    if (!matchesSignature(Call, *Callee))
      break;
    // An endless recursion would take gigabytes.
    if (constexpr size_t MaxExploredDepth = 10000;
        IsExploring && Frames.size() > MaxExploredDepth)
      charge(StepsLeft);
    record(Callee);
    Frame New{Callee->getEntryBlock().begin()};
    for (const Argument &Param : Callee->args())
      New.Registers[&Param] = value(Call.getArgOperand(Param.getArgNo()));
    Frames.push_back(std::move(New));
    return {};
  }
  case CallKind::Fail:
    Result.Failed = operand(Call, 0).Bits.getZExtValue();
    throw Stop{"it fails the assertion", {}};
  case CallKind::Assume:
    if (operand(Call, 0).Bits.isZero())
      throw Stop{"it breaks an assumption", {}};
    return {};
  case CallKind::Exit:
    throw Stop{"it ends", {}};
  case CallKind::Input:
  case CallKind::Uninitialised:
  case CallKind::External:
    return input(Call, *Callee, Kind);
  case CallKind::Allocate:
  case CallKind::Reallocate:
    return {allocate(Call, Kind == CallKind::Reallocate)};
  case CallKind::Free:
    release(operand(Call, 0));
    return {};
  case CallKind::Copy:
    copy(operand(Call, 0), operand(Call, 1),
         operand(Call, 2).Bits.getLimitedValue());
    return {};
  case CallKind::Fill:
    fill(operand(Call, 0), operand(Call, 1).Bits.getZExtValue(),
         operand(Call, 2).Bits.getLimitedValue());
    return {};
  case CallKind::LifetimeStart:
  case CallKind::LifetimeEnd:
    if (Object *Local = operand(Call, Call.arg_size() - 1).Target) {
      Local->IsAlive = Kind == CallKind::LifetimeStart;
      Local->forget();
    }
    return {};
  case CallKind::Reach:
    Result.Reached.insert(operand(Call, 0).Bits.getZExtValue());
    return {};
  case CallKind::NoEffect:
    return {{APInt(DL.getPointerSizeInBits(), 0)}}; // For llvm.stacksave.
  case CallKind::Computation: {
    SmallVector<APInt, 3> Args;
    for (const Use &Arg : Call.args()) {
      if (leavesOf(Arg->getType(), DL).size() != 1)
        throw Stop{"it has " + describeUnmodelled(Call, Callee), {}};
      Args.push_back(value(Arg).front().Bits);
    }
    return compute(Call, Args);
  }
  case CallKind::StreamFlag:
    if (operand(Call, 0).Bits.isZero() ||
        operand(Call, 2).Bits == operand(Call, 3).Bits)
      return {operand(Call, 0)};
    break;
  case CallKind::Unmodelled:
    break;
  }
  throw Stop{"it has " + describeUnmodelled(Call, Callee), {}};
}

Data Machine::input(const CallBase &Call, const Function &Callee,
                    CallKind Kind) {
  bool IsInput = Kind != CallKind::Uninitialised;
  uint64_t Number =
      Asked[IsInput ? static_cast<const Value *>(&Callee) : &Call]++;
  if (!IsInput && !Result.Unrepeatable)
    Result.Unrepeatable = &Call;
  if (Kind == CallKind::External && Callee.getName() != marker::Overwrite)
    Result.Externals.insert(Callee.getName().str());
  for (auto [Position, Arg] : enumerate(Call.args())) {
    if (Kind != CallKind::External || !Arg->getType()->isPointerTy())
      continue;
    Datum Pointer = value(Arg).front();
    if (!Pointer.Target || Pointer.Target->IsConstant)
      continue;

    if (IsExploring)
      Pointer.Target->doubt();
    else
      Pointer.Target->forget();
    Pointer.Target->LastOverwrite = {Callee.getName().str(), Number,
                                     static_cast<unsigned>(Position),
                                     Pointer.Bits.getZExtValue()};
  }

  const Stream &From = IsInput ? Inputs.ofFunction(Callee.getName().str())
                               : Inputs.ofInstruction(Call);
  auto Leaves = leavesOf(Call.getType(), DL);
  Data Parts;
  for (Leaf L : Leaves)
    Parts.push_back(choose(From, Number * Leaves.size() + Parts.size(), L.Ty));
  return Parts;
}

Datum Machine::allocate(const CallBase &Call, bool Reallocates) {
  APInt Size = operand(Call, Reallocates).Bits;
  Datum Null{APInt(DL.getPointerSizeInBits(), 0)};
  if (Opts.MallocMayFail) {
    const Stream &Failures = Inputs.ofFunction(marker::AllocationFails.str());
    if (Failures.at(Asked[&Failures]++) != 0 || Size.isNegative())
      return Null;
  } else if (Size.isNegative()) {
    throw Stop{"it has an allocation that cannot succeed", {}};
  }

  Datum New = Memory.allocate(Size.getLimitedValue(), &Call);
  New.Target->IsHeap = true;
  Datum Old = Reallocates ? operand(Call, 0) : Null;
  if (Old.Target && Old.Target->IsAlive && Old.Bits == Old.Target->Base)
    copy(New, Old, std::min(Old.Target->Size, New.Target->Size));
  release(Old);
  return Size.isZero() && !Old.Bits.isZero() ? Null : New;
}

void Machine::release(const Datum &Pointer) {
  if (Pointer.Bits.isZero())
    return;
  Object *O = Pointer.Target;
  if (!O || O->IsOpaque)
    throw Stop{"it frees a pointer of unknown origin", {}};
  if (!O->IsHeap || !O->IsAlive || Pointer.Bits != O->Base)
    undefined(PropertyKind::Lifetime);
  O->IsAlive = false;
  O->forget();
}

void Machine::copy(const Datum &To, const Datum &From, uint64_t Size) {
  if (Size == 0)
    return;
  uint64_t Source = Heap::check(From, Size, false);
  uint64_t Target = Heap::check(To, Size, true);
  charge(Size / 4);
  for (uint64_t Done = 0; Done < Size; ++Done) {
    uint64_t At = Target > Source ? Size - 1 - Done : Done;
    To.Target->set(Target + At, From.Target->get(Source + At));
  }
}

void Machine::fill(const Datum &To, uint8_t Byte, uint64_t Size) {
  if (Size == 0)
    return;
  uint64_t Start = Heap::check(To, Size, true);
  if (Byte == 0 && Size == To.Target->Size) {
    To.Target->forget();
    To.Target->IsZeroed = true;
    return;
  }
  charge(Size / 4);
  for (uint64_t At = 0; At < Size; ++At)
    To.Target->set(Start + At, Byte);
}

} // namespace hornbeam::confirm
