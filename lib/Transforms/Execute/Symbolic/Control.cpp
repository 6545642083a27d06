//===- Control.cpp - Branches, loops and calls ----------------------------===//

#include "Execute/Symbolic/Unroller.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::symbolic {

namespace {
struct OutOfInstructions {};
} // namespace

Unroller::Unroller(const core::Program &P, const Budget &Limit, Script &Out)
    : P(P), DL(P.IR->getDataLayout()), Limit(Limit), Out(Out),
      Space(DL.getPointerSizeInBits(), Routes.root(), Out),
      Heap(Space, core::hasMarks(P)), Lookout(Out, Limit.Conflicts) {}

void Unroller::run() {
  Now.Route = Routes.root();
  try {
    runFunction(*P.Start, {});
  } catch (const OutOfInstructions &) {
    Out.HitsBound = true;
  }
  Out.HasCallbacks =
      any_of(Space.reachableFrom(Space.Escaped.getArrayRef()),
             [&](ObjectId Id) { return isa<Function>(Space[Id].Site); });
}

void Unroller::add(Step::Kind What, Expr Value, PropertyId Subject) {
  if (Now.Route)
    Out.Steps.push_back({What, Subject, At, Now.Route->Guard, Value});
}

void Unroller::restrict(Expr Condition) {
  if (!Now.Route)
    return;
  Condition = Routes.refine(Now.Route, Condition);
  Out.assume(Now.Route->Guard, Condition);
  if (Condition.isFalse())
    Now.Route = nullptr;
  else
    Routes.learn(Now.Route, Condition);
}

void Unroller::abandon(Expr Condition) {
  if (!Now.Route || Routes.refine(Now.Route, Condition).isFalse())
    return;
  add(Step::Kind::Gap, ~Condition);
  restrict(~Condition);
}

std::optional<Unroller::State> Unroller::splitOff(Expr Condition) {
  if (!Now.Route)
    return std::nullopt;
  Condition = Routes.refine(Now.Route, Condition);
  if (Condition.isFalse())
    return std::nullopt;
  if (Condition.isTrue())
    return std::exchange(Now, {});
  State Taken = Now;
  Taken.Route = Routes.branch(Now.Route, Condition);
  Now.Route = Routes.branch(Now.Route, ~Condition);
  return Taken;
}

void Unroller::join(std::optional<State> &Into, State Next) {
  if (!Into) {
    Into = std::move(Next);
    return;
  }
  auto [Both, IsFirst] = Routes.join(Into->Route, Next.Route);
  Into->Route = Both;
  Into->Objects = Heap.join(IsFirst, Into->Objects, Next.Objects);
  for (auto Values : {&State::Carried, &State::Arriving})
    for (auto [Own, Other] : zip_equal((*Into).*Values, Next.*Values))
      Own = merge(IsFirst, Own, Other);
}

void Unroller::jump(State Leaving, const BasicBlock &From,
                    const BasicBlock &To) {
  std::swap(Now, Leaving);
  Now.Arriving.clear();
  for (const PHINode &Phi : To.phis())
    Now.Arriving.push_back(valueOf(Phi.getIncomingValueForBlock(&From)));
  std::swap(Now, Leaving);
  join(Top->Waiting[Top->Order.BlockNumbers.lookup(&To)], std::move(Leaving));
}

void Unroller::runTerminator(const Instruction &I) {
  auto JumpIf = [&](Expr Condition, const BasicBlock *To) {
    if (std::optional<State> Taken = splitOff(Condition))
      jump(std::move(*Taken), *I.getParent(), *To);
  };
  if (const auto *Switch = dyn_cast<SwitchInst>(&I)) {
    Expr Selector = number(0);
    MapVector<const BasicBlock *, Expr> Ways;
    for (auto Case : Switch->cases()) {
      Expr &Way =
          Ways.try_emplace(Case.getCaseSuccessor(), flag(false)).first->second;
      Way = Way | equal(Selector, constant(Case.getCaseValue()->getValue()));
    }
    for (auto [To, Condition] : Ways)
      JumpIf(Condition, To);
    JumpIf(flag(true), Switch->getDefaultDest());
  } else if (isa<BranchInst>(I)) {
    if (I.getNumSuccessors() == 2)
      JumpIf(number(0), I.getSuccessor(0));
    JumpIf(flag(true), I.getSuccessor(I.getNumSuccessors() - 1));
  } else if (isa<ReturnInst>(I)) {
    Now.Arriving = {I.getNumOperands() > 0 ? operand(0) : Scalar()};
    Now.Carried.clear();
    join(Top->Returned, std::exchange(Now, {}));
  } else {
    restrict(flag(false));
  }
}

void Unroller::runBlock(const BasicBlock &Block) {
  std::optional<State> &Arrived =
      Top->Waiting[Top->Order.BlockNumbers.lookup(&Block)];
  if (!Arrived)
    return;
  Now = *std::exchange(Arrived, std::nullopt);
  for (auto [Phi, Value] : zip(Block.phis(), std::exchange(Now.Arriving, {})))
    homeOf(Phi) = std::move(Value);
  for (const Instruction &I :
       make_range(Block.getFirstNonPHIIt(), Block.end())) {
    if (++Executed > Limit.Instructions)
      throw OutOfInstructions();
    At = &I;
    if (I.isTerminator())
      runTerminator(I);
    else
      runInstruction(I);
    if (!Now.Route)
      break;
  }
  // What it still holds would make the next write copy.
  Now = {};
}

bool Unroller::advance(Progress &SoFar, const Path *Route) {
  // How many iterations without a fork cost as much as one with.
  constexpr uint64_t ForkCost = 64;
  bool HasForked = std::exchange(SoFar.Route, Route) != Route;
  SoFar.Cost += HasForked ? ForkCost : 1;
  bool IsSpent = SoFar.Cost > ForkCost * Limit.Forks;
  bool IsPossible =
      (!HasForked && !IsSpent) || Lookout.isPossible(Route->Guard);
  if (IsPossible && !IsSpent)
    return true;
  Out.HitsBound |= IsPossible;
  Out.assume(Route->Guard, flag(false));
  return false;
}

void Unroller::runLoop(const Plan::Part &Loop) {
  std::optional<State> &AtHead =
      Top->Waiting[Top->Order.BlockNumbers.lookup(Loop.Head)];
  Progress SoFar{AtHead ? AtHead->Route : nullptr};
  do
    runParts(Loop.Body);
  while (AtHead && advance(SoFar, AtHead->Route));
  AtHead.reset();
}

void Unroller::runParts(ArrayRef<Plan::Part> Parts) {
  for (const Plan::Part &Each : Parts)
    if (Each.Body.empty())
      runBlock(*Each.Head);
    else
      runLoop(Each);
}

void Unroller::runFunction(const Function &F, std::vector<Scalar> Arguments) {
  // The stack of this process has room for more than twice as many.
  constexpr unsigned MaxDepth = 10000;
  Progress Outer = Active.lookup(&F), Own = Outer;
  if (!Outer.Route)
    Own.Route = Now.Route;
  else if (!advance(Own, Now.Route))
    Now.Route = nullptr;
  abandon(flag(Top && Top->Depth == MaxDepth));
  if (!Now.Route)
    return;

  const Plan &Order = Plans.try_emplace(&F, F).first->second;
  Frame Callee{Order, Top ? Top->Depth + 1 : 0, std::move(Arguments)};
  Callee.Shared.resize(Order.SharedCount);
  Callee.Waiting.resize(Order.BlockNumbers.size());
  std::vector<Scalar> CallersValues =
      std::exchange(Now.Carried, std::vector<Scalar>(Order.CarriedCount));
  Callee.Waiting.front() = std::exchange(Now, {});
  {
    SaveAndRestore Innermost(Top, &Callee);
    SaveAndRestore Resumed(At);
    Active[&F] = Own;
    runParts(Order.Parts);
    Active[&F] = Outer;
  }
  if (!Callee.Returned)
    return;
  Now = std::move(*Callee.Returned);
  Now.Carried = std::move(CallersValues);
  for (ObjectId Local : Callee.Locals)
    Heap.end(Now.Objects, Local, Now.Route, flag(true));
}

void Unroller::call(const CallInst &Call) {
  Pointer Callees = valueOf(Call.getCalledOperand()).Targets;
  std::vector<Scalar> Arguments;
  for (const Value *Argument : Call.args())
    Arguments.push_back(valueOf(Argument));

  std::optional<State> Returned;
  for (const Target &Each : Callees) {
    const auto *F = dyn_cast_or_null<Function>(Space[Each.Object].Site);
    std::optional<State> Taken;
    if (F && core::canCall(Call, *F))
      Taken = splitOff(Each.When & equal(Each.Offset, 0));
    if (!Taken)
      continue;
    State Others = std::exchange(Now, std::move(*Taken));
    runFunction(*F, {Arguments.begin(), Arguments.begin() + F->arg_size()});
    if (Call.use_empty())
      Now.Arriving.clear();
    if (Now.Route)
      join(Returned, std::move(Now));
    Now = std::move(Others);
  }
  abandon(flag(true));
  if (!Returned)
    return;
  Now = std::move(*Returned);
  if (!Call.use_empty())
    homeOf(Call) = std::exchange(Now.Arriving, {}).front();
}

} // namespace hornbeam::symbolic
