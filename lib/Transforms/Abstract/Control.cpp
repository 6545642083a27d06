//===- Control.cpp - Branches and joins -----------------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Values/Compute.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace hornbeam::abstract {

State Analyser::join(const State &First, const State &Second) {
  bool Relates = Level.Relations >= Precision::Everywhere;
  // In steps, for one with relations and one without.
  Work += Relates ? 20 : 5;
  Join Both(First, Second, *Behind, Table, History);
  if (Relates)
    Both.relate();
  return std::move(Both.Result);
}

/// Whether it may be zero or null, negative, and positive.
static unsigned signsOf(Viewer Eye, const Scalar &Value) {
  if (Value.Address) {
    Targets All = Eye.targetsOf(Value);
    return (All.front().Slot == Bare) | (All.back().Slot != Bare) << 2;
  }
  if (!Value || !Value.Bits->isLinear())
    return 0;
  Number Own = Eye.Known.numberOf(Value.Bits);
  if (!Own.contains(APInt(Own.width(), 0)))
    return (Own.min(true) < 0) << 1 | (Own.min(true) > 0) << 2;
  return Own.is(0) ? 1 : 7;
}

void Analyser::arrive(Disjuncts &Others, ArrayRef<unsigned> Flags, State Now) {
  uint64_t Signs = 0;
  if (Level.hasModes())
    for (std::optional<uint64_t> Each : constantsOf(Now, Flags))
      Signs = hash_combine(Signs, Each);
  else
    for (unsigned Register : Flags)
      Signs = Signs * 11 +
              signsOf({Now.Known, Table}, Now.Top->Registers[Register]);
  auto *Like =
      find_if(Others, [&](const auto &Each) { return Each.first == Signs; });
  if (Like == Others.end() && Others.size() < Level.Disjuncts) {
    Others.emplace_back(Signs, std::move(Now));
    return;
  }
  HasHitLimit |= Like == Others.end();
  State &Into = (Like == Others.end() ? Others.back() : *Like).second;
  Into = join(Into, Now);
}

void Analyser::deliver(unsigned To, State Now) {
  Pass *Loop = Top->Loop;
  const Segment &Next = Top->Code.Segments[To];
  bool HasModes = Level.hasModes();
  if (Loop && To == Loop->Head && HasModes)
    arrive(Loop->BackByMode, Next.Variables, std::move(Now));
  else if (Loop && To == Loop->Head)
    Loop->Back = Loop->Back ? join(*Loop->Back, Now) : std::move(Now);
  else if (Loop && (To < Loop->Head || To >= Loop->End))
    Loop->Exits.emplace_back(To, std::move(Now));
  else
    arrive(Top->Waiting[To],
           HasModes ? ArrayRef(Next.Variables) : ArrayRef(Next.Flags),
           std::move(Now));
}

void Analyser::follow(const Edge &Next, State Now) {
  if (Next.Moves.empty() && Next.Dying.empty())
    return deliver(Next.To, std::move(Now));
  SmallVector<Scalar> Moved;
  for (const Edge::Move &Each : Next.Moves)
    Moved.push_back(read(Each.From, Now));
  std::vector<Scalar> &Registers = unshare(Now.Top).Registers;
  for (unsigned Register : Next.Dying)
    Registers[Register] = {};
  for (auto [Each, Value] : zip_equal(Next.Moves, Moved)) {
    record(*Each.Phi, Value, Now);
    Registers[Each.Register] = std::move(Value);
  }
  deliver(Next.To, std::move(Now));
}

void Analyser::branch(const Segment &Code, State Now) {
  if (Code.Edges.size() == 1)
    return follow(Code.Edges[0], std::move(Now));
  Sym Condition = read(Code.Steps.back().Operands[0], Now).Bits;
  if (const APInt *Known = Condition->constant()) {
    unsigned Other = Code.Edges[Known->isOne()].To;
    if (Pass *Loop = Top->Loop;
        Loop && (Other < Loop->Head || Other >= Loop->End))
      Loop->IsCounted |= HasComparedConstants;
    return follow(Code.Edges[Known->isZero()], std::move(Now));
  }
  if (State Taken = History.split(Now); Taken.Known.assume(Condition, true))
    follow(Code.Edges[0], std::move(Taken));
  if (Now.Known.assume(Condition, false))
    follow(Code.Edges[1], std::move(Now));
}

void Analyser::runSwitch(const Segment &Code, State Now) {
  const auto &Switch = cast<SwitchInst>(*Code.Steps.back().Source);
  Sym Selector = read(Code.Steps.back().Operands[0], Now).Bits;
  Number Values = Now.Known.numberOf(Selector);
  SmallVector<APInt> Labels;
  MapVector<const BasicBlock *, std::pair<unsigned, std::optional<Number>>>
      Ways;
  for (auto Case : Switch.cases()) {
    const APInt &Label = Case.getCaseValue()->getValue();
    if (!Values.contains(Label))
      continue;
    if (Values.constant())
      return follow(Code.Edges[Case.getSuccessorIndex()], std::move(Now));
    Labels.push_back(Label);
    auto &[Position, Own] = Ways[Case.getCaseSuccessor()];
    Position = Case.getSuccessorIndex();
    Own = Own ? Own->join(Number(Label)) : Number(Label);
  }
  for (const auto &[Position, Own] : make_second_range(Ways))
    if (State Taken = History.split(Now); Taken.Known.assume(Selector, *Own))
      follow(Code.Edges[Position], std::move(Taken));

  // An interval can lose only its ends, so the labels go from both of them.
  sort(Labels, [](const APInt &X, const APInt &Y) { return X.slt(Y); });
  append_range(Labels, SmallVector<APInt>(reverse(Labels)));
  for (const APInt &Label : Labels)
    if (!Values.isEmpty())
      Values = passing(CmpInst::ICMP_NE, Values, Number(Label));
  if (Now.Known.assume(Selector, Values))
    follow(Code.Edges[0], std::move(Now));
}

void Analyser::runSegment(unsigned At, State Now) {
  const Segment &Code = Top->Code.Segments[At];
  Work += Code.Steps.size();
  // A step costs four times as much with relations.
  spend(double(Work - std::exchange(WorkOnClock, Work)) *
        (Level.Relations == Precision::Nowhere ? 1e-6 : 4e-6));
  if (Record)
    Record->try_emplace(Code.Steps.back().Source->getParent());
  for (const Step &Each : ArrayRef(Code.Steps).drop_back())
    if (!runStep(Each, Now))
      return;
  const Step &Last = Code.Steps.back();
  if (Last.Source->isTerminator())
    record(*Last.Source, {}, Now);
  switch (Last.Source->getOpcode()) {
  case Instruction::Br:
    return branch(Code, std::move(Now));
  case Instruction::Switch:
    return runSwitch(Code, std::move(Now));
  case Instruction::Ret:
    return leave(Last, std::move(Now));
  case Instruction::Call:
    return call(Code, std::move(Now));
  default:
    return;
  }
}

void Analyser::runSegments(unsigned First, unsigned End) {
  for (unsigned At = First; At < End;) {
    unsigned LoopEnd = Top->Code.Segments[At].LoopEnd;
    if (LoopEnd != 0 && !(Top->Loop && Top->Loop->Head == At)) {
      runLoop(At);
      At = LoopEnd;
      continue;
    }
    if (!Top->Waiting[At].empty())
      for (auto &Each : std::exchange(Top->Waiting[At], {}))
        runSegment(At, std::move(Each.second));
    ++At;
  }
}

} // namespace hornbeam::abstract
