//===- Liveness.cpp - Which variables each point needs --------------------===//

#include "Encode/Liveness.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

using Kind = Command::Kind;

Liveness::Liveness(const Program &P) : P(P) {
  for (const Procedure &Proc : P.Procedures)
    describe(Proc);
  closeOverCalls();
  for (bool Changed = true; std::exchange(Changed, false);)
    for (auto [Proc, Facts] : llvm::zip_equal(P.Procedures, Summaries))
      while (sweep(Proc, Facts))
        Changed = true;
}

unsigned Liveness::number(const Term &Variable) {
  auto [It, IsNew] = Numbers.try_emplace(Variable, Variables.size());
  if (IsNew)
    Variables.push_back(Variable);
  if (IsNew && P.Globals.contains(Variable))
    Globals.set(It->second);
  return It->second;
}

Liveness::Set Liveness::mentioned(ArrayRef<Term> Roots) {
  Set Members;
  for (const Term &Variable : variablesOf(Roots))
    Members.set(number(Variable));
  return Members;
}

Terms Liveness::terms(const Set &Members) const {
  Terms Result;
  for (unsigned Member : Members)
    Result.push_back(Variables[Member]);
  return Result;
}

Terms Liveness::liveAt(unsigned Proc, unsigned BlockId) const {
  return terms(Summaries[Proc].Blocks[BlockId].Live);
}

void Liveness::describe(const Procedure &Proc) {
  Summary &Facts = Summaries.emplace_back();
  for (const Block &B : Proc.Blocks) {
    BlockFacts &Described = Facts.Blocks.emplace_back();
    for (const Command &C : B.Commands) {
      Effect E{&C, {}, {}};
      for (const Term &Target : C.Targets) {
        E.Targets.push_back(number(Target));
        if (P.Globals.contains(Target))
          Facts.Modified.set(E.Targets.back());
      }
      // Nothing is kept alive for the sake of a note's values.
      for (const Term &Value :
           ArrayRef(C.Values).take_front(C.Op == Kind::Note ? 1 : ~0U))
        E.Uses.push_back(mentioned(Value));
      Facts.HasGoals |= C.Op == Kind::Goal;
      Described.Effects.push_back(std::move(E));
    }
    for (const Block::Edge &Edge : B.Edges)
      Described.UsedAtEnd |= mentioned(Edge.Guard);
  }
  Facts.Blocks[Procedure::Exit].UsedAtEnd = mentioned(Proc.Results);
}

void Liveness::closeOverCalls() {
  std::vector<std::pair<Summary *, const Summary *>> Calls;
  for (Summary &Caller : Summaries)
    for (const BlockFacts &B : Caller.Blocks)
      for (const Effect &E : B.Effects)
        if (E.Of->Op == Kind::Call)
          Calls.emplace_back(&Caller, &Summaries[E.Of->Id]);
  for (bool Changed = true; std::exchange(Changed, false);)
    for (auto [Caller, Callee] : llvm::reverse(Calls)) {
      Changed |= Caller->Modified |= Callee->Modified;
      Changed |= Callee->HasGoals && !std::exchange(Caller->HasGoals, true);
    }
}

/// Steps \p Live backwards over a command. True if a callee must return more.
bool Liveness::transfer(const Effect &E, Set &Live) {
  llvm::SmallVector<const Set *, 4> Needed;
  for (auto [I, Uses] : llvm::enumerate(E.Uses))
    if (E.Of->Op == Kind::Copy
            ? Live.test(E.Targets.front())
            : E.Of->Op != Kind::Assign || Live.test(E.Targets[I]))
      Needed.push_back(&Uses);
  for (unsigned Target : E.Targets)
    Live.reset(Target);

  bool Changed = false;
  if (E.Of->Op == Kind::Call) {
    Summary &Callee = Summaries[E.Of->Id];
    Changed = Callee.Out |= Live & Callee.Modified;
    Live.intersectWithComplement(Callee.Modified);
    Live |= Callee.In;
  }
  for (const Set *Uses : Needed)
    Live |= *Uses;
  return Changed;
}

bool Liveness::sweep(const Procedure &Proc, Summary &Facts) {
  bool Changed = false;
  for (size_t Id = Proc.Blocks.size(); Id-- > 0;) {
    BlockFacts &B = Facts.Blocks[Id];
    Set Live = B.UsedAtEnd;
    if (Id == Procedure::Exit)
      Live |= Facts.Out;
    for (const Block::Edge &Edge : Proc.Blocks[Id].Edges)
      Live |= Facts.Blocks[Edge.To].Live;
    for (const Effect &E : llvm::reverse(B.Effects))
      Changed |= transfer(E, Live);
    Changed |= B.Live |= Live;
  }
  Facts.In = Facts.Blocks[Procedure::Entry].Live & Globals;
  return Changed;
}

} // namespace hornbeam
