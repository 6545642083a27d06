//===- LowerThreads.cpp - The primitives of threads -----------------------===//

#include "Core/Hints.h"
#include "Core/Threads.h"
#include "Encode/Lowering.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;

constexpr unsigned NumberWidth = 32;

Term ProgramLowering::position(int Value) const {
  return A->canonical(A->constant(Value, NumberWidth), /*IsSigned=*/true);
}

Number ProgramLowering::self() const {
  return A->fromCanonical(E.Code.Identity, NumberWidth, /*IsSigned=*/false);
}

ThreadCode &ProgramLowering::declareThread(unsigned Id, unsigned Root) {
  bool IsPool = Id == 0;
  std::string Name = IsPool ? "pool" + std::to_string(E.Code.Threads.size())
                            : "thread" + std::to_string(Id);
  ThreadCode New{Name, IsPool, Root,
                 E.global(Name + ".at", A->sort(NumberWidth))};
  E.Code.Initial[New.Position] =
      position(IsPool || Id == core::MainThread ? ThreadCode::First
                                                : ThreadCode::NotStarted);
  ThreadNumbers.push_back(Id);
  if (IsPool) {
    E.Code.Private.insert(New.Position);
    New.Prologue.push_back(
        {Command::Kind::Assume,
         {},
         {A->range(self()) &&
          A->compare(CmpInst::ICMP_UGE, self(),
                     A->constant(E.Source.FirstPooledThread, NumberWidth))}});
    return E.Code.Threads.emplace_back(std::move(New));
  }
  Term Own = A->constant(Id, NumberWidth).T;
  New.Prologue.push_back({Command::Kind::Assign, {E.Code.Identity}, {Own}});
  New.Announcement.push_back({Command::Kind::Note,
                              {},
                              {boolean(true), Own},
                              static_cast<unsigned>(E.Result.Events.size())});
  E.Result.Events.push_back(&E.Result.OwnEvents.emplace_back(
      Event{Event::Kind::Input, E.At, core::ScheduleInput.str()}));
  return E.Code.Threads.emplace_back(std::move(New));
}

/// All threads of a pool exist from the start, and wait for their arguments.
void ProgramLowering::emitBirth(const CallInst &Site) {
  const Function &Root = core::Spawn{Site}.root();
  const Interface &Target = Interfaces.at(&Root);
  unsigned Proc = E.Code.Procedures.size();
  E.Code.Procedures.emplace_back().Name = "birth";
  E.moveTo(Proc, Procedure::Entry);
  Mailbox &Box = Mailboxes[&Site];
  Box.Thread = E.Code.Threads.size();
  bool IsPool = declareThread(core::Spawn{Site}.number(), Proc).IsPool;

  Terms Args;
  for (auto [Param, Slot] : zip_equal(Root.args(), Target.Params)) {
    Box.Arguments.push_back(variable(&Param, Param.getType(), "argument"));
    E.Code.Globals.merge(toSet(targets(Box.Arguments.back())));
    assign(Slot, Box.Arguments.back());
    append(Args, targets(Slot));
  }
  if (IsPool) {
    Box.IsFull = E.global("starting", context().bool_sort());
    E.Code.Initial[Box.IsFull] = boolean(false);
    E.constrain(Box.IsFull);
    E.assign(Box.IsFull, boolean(false));
    E.yield(StepEnd::GoesOn);
  }
  E.call(Target.Id, Args, {});
}

void ProgramLowering::declareThreads() {
  if (!Layout.callbacks().empty())
    throw GiveUp("code outside may call '" +
                 locate(*Layout.callbacks().front()).Function +
                 "' in any thread, which is not modelled");
  E.At = &E.Source.Start->getEntryBlock().front();
  E.Code.Identity = E.global("self", A->sort(NumberWidth));
  E.Code.Private.insert(E.Code.Identity);
  declareThread(core::MainThread, 0);
  for (const Function *F : Layout.functions())
    for (const Instruction &I : instructions(*F))
      if (core::is(I, Primitive::Spawn) && Layout.canRun(*I.getParent()))
        emitBirth(cast<CallInst>(I));
}

Number ProgramLowering::spawn(const CallInst &Site,
                              ArrayRef<Scalar> Arguments) {
  const Mailbox &Box = Mailboxes.at(&Site);
  if (!Box.IsFull.isNull()) {
    // A yield follows each spawn, so the last thread can have taken its own.
    E.constrain(negation(Box.IsFull));
    E.assign(Box.IsFull, boolean(true));
  }
  for (auto [Slot, Argument] : zip_equal(Box.Arguments, Arguments))
    assign(Slot, Argument);
  if (unsigned Id = ThreadNumbers[Box.Thread]) {
    E.assign(E.Code.Threads[Box.Thread].Position, position(ThreadCode::First));
    return A->constant(Id, NumberWidth);
  }
  Number Any = A->arbitrary("thread", NumberWidth, /*IsSigned=*/false);
  E.constrain(A->compare(CmpInst::ICMP_UGE, Any,
                         A->constant(E.Source.FirstPooledThread, NumberWidth)));
  return Any;
}

/// It is not followed which threads of a pool have ended.
Term ProgramLowering::hasEnded(const Number &Thread) {
  Terms Cases;
  for (auto [Id, Each] : zip_equal(ThreadNumbers, E.Code.Threads))
    Cases.push_back(
        Id != 0
            ? conjunction({A->equal(Thread, A->constant(Id, NumberWidth)),
                           Each.Position == position(ThreadCode::Retired)})
            : conjunction({A->compare(CmpInst::ICMP_UGE, Thread,
                                      A->constant(E.Source.FirstPooledThread,
                                                  NumberWidth)),
                           A->arbitrary("has.ended", 1, false).T}));
  return disjunction(Cases);
}

FunctionLowering::Result
FunctionLowering::lowerThreadPrimitive(const CallInst &Call, Primitive Op) {
  switch (Op) {
  case Primitive::Spawn:
    return Scalar{Shared.spawn(
        Call, {value(Call.getArgOperand(0)), value(Call.getArgOperand(1))})};
  case Primitive::Self:
    return Scalar{Shared.self()};
  case Primitive::HasEnded:
    return Scalar{
        Arithmetic::flag(Shared.hasEnded(number(Call.getArgOperand(0))))};
  case Primitive::Presume:
    E.lose(Event::Kind::Unmodelled, core::textOf(Call).str(),
           negation(number(Call.getArgOperand(0)).T));
    return std::nullopt;
  default:
    E.yield(Op == Primitive::Retire ? StepEnd::Retires
            : core::flagOf(Call)    ? StepEnd::Pauses
                                    : StepEnd::GoesOn);
    return std::nullopt;
  }
}

} // namespace hornbeam
