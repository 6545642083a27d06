//===- Calls.cpp - Calls, returns and callbacks ---------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Values/Compute.h"
#include "Core/Objects.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

Analyser::Analyser(const core::Program &P, const Precision &Level)
    : Table(P), Level(Level), DL(P.IR->getDataLayout()) {
  for (const GlobalVariable &Global : P.IR->globals())
    if (std::optional<uint64_t> Size = core::sizeOf(Global);
        Level.hasModes() && !core::isReadOnly(Global) && Size && *Size > 0 &&
        *Size <= sizeof(int))
      SmallGlobals.push_back(Table.slotFor(Global));
}

void Analyser::leave(const Step &Last, State Now) {
  Scalar Result =
      Last.Operands.empty() ? Scalar() : read(Last.Operands[0], Now);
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
  if (Level.hasModes() && Work > Level.WorkForModes)
    throw Diverges();
  Usage &Own = Functions[&F];
  unsigned Depth = Active.lookup(&F);
  bool IsAffordable =
      Depth == 0 ? Own.Spent < Level.InlinedWork || Own.LastCost < SmallWork
                 : Depth < Level.InlinedDepth &&
                       Own.Spent + (Work - Own.StartedAt) < Level.InlinedWork;
  bool IsParser =
      Level.SummarisesLengths && hasVariableRoom(Args, {Now.Known, Table});
  // The contract should say what a summary loses. If not, later analyses ask.
  bool IsSpokenFor = Level.Relations <= Precision::InnerLoops &&
                     !Level.hasModes() &&
                     core::hasTrait(F, core::Trait::Contracted);
  if (!IsAffordable || Own.IsBeingSummarised || IsParser || IsSpokenFor) {
    HasHitLimit = true;
    // Each caller has its own variables for the lengths that come back.
    constexpr unsigned SummariesOfParser = 200;
    return useSummary(F, Args, std::move(Now),
                      IsParser ? SummariesOfParser : Level.Summaries);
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
    State Taken = Callees.size() == 1 ? std::exchange(Now, emptyState())
                                      : History.split(Now);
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

bool Analyser::runFromOutside(const Function &F) {
  SmallVector<Scalar> Args;
  for (const Argument &Param : F.args())
    Args.push_back(anything(*Param.getType()));
  SaveAndRestore Own(Context, uint64_t(hash_value(&F)));
  Disjuncts Returned = runBody(F, Args, emptyState());
  for (State &After : make_second_range(Returned))
    memoryOf(After).expose(After.Top->Registers[0]);
  return !Returned.empty();
}

std::optional<Findings> Analyser::run() {
  try {
    return runWithCallbacks();
  } catch (const Diverges &) {
    HasHitLimit = true;
    return std::nullopt;
  }
}

void Analyser::begin(bool IsInCallback) {
  Table.IsInCallback = IsInCallback;
  Summaries.clear();
  Tentative.clear();
  Wasted.clear();
  for (Usage &Each : make_second_range(Functions))
    Each.Spent = 0;
}

bool Analyser::runCallbacks() {
  begin(/*IsInCallback=*/true);
  bool MayReturn = false;
  // The list grows as it is read.
  for (size_t Next = 0; Table.RunsOutsideCode && Next < Table.exposed().size();
       ++Next)
    if (const auto *F = dyn_cast<Function>(Table[Table.exposed()[Next]].Site))
      MayReturn |= runFromOutside(*F);
  // Unlike a thread, a handler stops the rest while it runs.
  return MayReturn || Table.CallbacksGoOutside ||
         any_of(Table.exposed(), [&](SlotId Id) {
           return isa<Function>(Table[Id].Site) && Table[Id].IsLost;
         });
}

// Until the revision stands, each side has trusted memory that the other may
// change.
Findings Analyser::runWithCallbacks() {
  for (;;) {
    Findings All;
    SaveAndRestore Whole(Found, &All);
    begin(/*IsInCallback=*/false);
    runFromOutside(*Table.Code.Start);
    unsigned AfterRest = Table.revision();
    for (unsigned Before = AfterRest; !runCallbacks();)
      if (std::exchange(Before, Table.revision()) == Table.revision())
        return All;
    if (AfterRest == Table.revision())
      return All;
  }
}

} // namespace hornbeam::abstract
