//===- Calls.cpp - Calls, returns and callbacks ---------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Values/Compute.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

Analyser::Analyser(const core::Program &P, const Precision &Level)
    : Table(P), Level(Level), DL(P.IR->getDataLayout()) {}

void Analyser::leave(const Step &Return, State Now) {
  Scalar Result =
      Return.Operands.empty() ? Scalar() : read(Return.Operands[0], Now);
  Now.Top = new Frame{{}, {std::move(Result)}, Now.Top->Caller};
  for (const AllocaInst *Local : Top->Code.Locals)
    if (SlotId Id = Table.findSlot(*Local, contextOfLocals()))
      memoryOf(Now).endLocals(Id);
  arrive(Top->Returned, 0, std::move(Now));
}

Analyser::Disjuncts Analyser::runBody(const Function &F, ArrayRef<Scalar> Args,
                                      State Now) {
  std::optional<Routine> &Code = Functions[&F].Code;
  if (!Code)
    Code.emplace(F, Table);
  Now.Top = new Frame{
      {}, std::vector<Scalar>(Code->RegisterCount), std::move(Now.Top)};
  for (auto [Param, Register, Value] : zip(F.args(), Code->Parameters, Args))
    if (Register) {
      record(Param, Value, Now);
      Now.Top->Registers[*Register] = Value;
    }
  Activation Own{*Code, Active[&F]++,
                 std::vector<Disjuncts>(Code->Segments.size())};
  SaveAndRestore Innermost(Top, &Own);
  Own.Waiting[0].emplace_back(0, std::move(Now));
  runSegments(0, Code->Segments.size());
  --Active[&F];
  return std::move(Own.Returned);
}

Analyser::Disjuncts Analyser::invoke(const Function &F, ArrayRef<Scalar> Args,
                                     State Now) {
  // A summary of so little work would cost more than it saves.
  constexpr uint64_t SmallWork = 400;
  Usage &Own = Functions[&F];
  unsigned Depth = Active.lookup(&F);
  bool IsAffordable =
      Depth == 0 ? Own.Spent < Level.InlinedWork || Own.LastCost < SmallWork
                 : Depth < Level.InlinedDepth &&
                       Own.Spent + (Work - Own.StartedAt) < Level.InlinedWork;
  if (!IsAffordable || Own.IsBeingSummarised) {
    HasHitLimit = true;
    return useSummary(F, Args, std::move(Now));
  }
  uint64_t Start = Work;
  if (Depth == 0)
    Own.StartedAt = Start;
  Disjuncts Returned = runBody(F, Args, std::move(Now));
  if (Depth == 0) {
    Own.LastCost = Work - Start;
    Own.Spent += Own.LastCost;
  }
  return Returned;
}

void Analyser::call(const Segment &Code, State Now) {
  const Step &Own = Code.Steps.back();
  const auto &Call = cast<CallInst>(*Own.Source);
  SmallVector<Scalar> Args;
  for (Operand Each : Own.Operands)
    Args.push_back(read(Each, Now));
  Targets Callees = Viewer{Now.Known, Table}.targetsOf(Args.pop_back_val());
  for (unsigned Register : Own.Dying)
    unshare(Now.Top).Registers[Register] = {};

  auto Resume = [&](State After, Scalar Result) {
    record(Call, Result, After);
    if (Own.Result)
      unshare(After.Top).Registers[*Own.Result] = std::move(Result);
    follow(Code.Edges[0], std::move(After));
  };
  for (const Target &Each : Callees) {
    State Taken = Callees.size() == 1 ? std::move(Now) : History.split(Now);
    if (!Taken.Known.assume(Each.Guard, true))
      continue;
    const auto *F = dyn_cast_or_null<Function>(Table[Each.Slot].Site);
    if (F && core::canCall(Call, *F)) {
      SaveAndRestore Inner(Context, uint64_t(hash_combine(Context, &Call)));
      for (auto &[Signs, After] :
           invoke(*F, ArrayRef(Args).take_front(F->arg_size()),
                  std::move(Taken))) {
        Scalar Result = After.Top->Registers[0];
        After.Top = Ref<Frame>(After.Top->Caller);
        Resume(std::move(After), std::move(Result));
      }
    } else if (F || Each.Slot == Unknown) {
      // As a callback, it is analysed for any arguments.
      Table.expose(Each.Slot);
      Table.exposeExported();
      for (const Scalar &Argument : Args)
        memoryOf(Taken).expose(Argument);
      memoryOf(Taken).runOutside(/*MayFree=*/true);
      Resume(std::move(Taken),
             Call.getType()->isVoidTy() ? Scalar() : anything(*Call.getType()));
    }
  }
}

void Analyser::runFromOutside(const Function &F) {
  SmallVector<Scalar> Args;
  for (const Argument &Param : F.args())
    Args.push_back(anything(*Param.getType()));
  SaveAndRestore Own(Context, uint64_t(hash_value(&F)));
  for (auto &[Signs, After] : runBody(F, Args, {Knowledge(Level.HasRelations)}))
    memoryOf(After).expose(After.Top->Registers[0]);
}

std::optional<Findings> Analyser::run() {
  try {
    return runWithCallbacks();
  } catch (const Diverges &) {
    HasHitLimit = true;
    return std::nullopt;
  }
}

Findings Analyser::runWithCallbacks() {
  auto Begin = [&](bool IsInCallback) {
    Table.IsInCallback = IsInCallback;
    Summaries.clear();
    Completed.clear();
    Wasted.clear();
    for (Usage &Each : make_second_range(Functions))
      Each.Spent = 0;
  };
  for (;;) {
    Findings All;
    SaveAndRestore Whole(Found, &All);
    Begin(/*IsInCallback=*/false);
    runFromOutside(*Table.Code.Start);
    unsigned Revision = Table.revision();
    Begin(/*IsInCallback=*/true);
    // The list grows as it is read.
    for (size_t Next = 0;
         Table.RunsOutsideCode && Next < Table.exposed().size(); ++Next)
      if (const auto *F = dyn_cast<Function>(Table[Table.exposed()[Next]].Site))
        runFromOutside(*F);
    // Otherwise each side has trusted memory that the other may change.
    if (Revision == Table.revision())
      return All;
  }
}

} // namespace hornbeam::abstract
