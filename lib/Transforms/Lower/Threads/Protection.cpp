//===- Protection.cpp - What orders the accesses of threads ---------------===//

#include "Lower/Threads/Protection.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// It stands for any greater depth too.
constexpr unsigned MaxDepth = 4;

bool Guarantees::meet(const Guarantees &Other) {
  Guarantees Before = *this;
  Held &= Other.Held;
  NotStarted &= Other.NotStarted;
  Ended &= Other.Ended;
  LeastDepth = std::min(LeastDepth, Other.LeastDepth);
  MostDepth = std::max(MostDepth, Other.MostDepth);
  Step = Step == Other.Step ? Step : nullptr;
  return Before != *this;
}

Protection::Protection(const core::Program &P, bool HandlersAreAtomic)
    : Pointers(P, /*Folds=*/true, /*FollowsConcrete=*/true),
      HandlersAreAtomic(HandlersAreAtomic), Runs(Pointers) {
  Threads.push_back({nullptr, P.Start, false});
  findThreads();
  findLocks();
  const Thread &Main = Threads.front();
  for (auto [Position, Each] : enumerate(Threads)) {
    Guarantees First{BitVector(Locks.size()), BitVector(Threads.size()),
                     BitVector(Threads.size())};
    auto StartsIt = [Position](const Thread &T) {
      return T.Descendants.test(Position);
    };
    if (!Each.Site)
      First.NotStarted.set(1, Threads.size());
    else if (Main.At.contains(Each.Site) &&
             none_of(drop_begin(Threads), StartsIt))
      First.Ended = Main.At.lookup(Each.Site).Ended;
    Current = &Each;
    Summaries.clear();
    analyse(*Each.Root, First);
  }
}

void Protection::findThreads() {
  for (const BasicBlock *Block : Pointers.ReachableBlocks)
    for (const Instruction &I : *Block) {
      HasSections |= core::is(I, Primitive::Section);
      if (!core::is(I, Primitive::Spawn))
        continue;
      core::Spawn Site{cast<CallInst>(I)};
      ThreadAt[&I] = Threads.size();
      Threads.push_back({&Site.Call, &Site.root(), !Runs.runsOnce(I)});
    }
  for (Thread &Each : Threads) {
    Each.Descendants.resize(Threads.size());
    SetVector<const Function *> Below;
    Below.insert(Each.Root);
    for (size_t Next = 0; Next < Below.size(); ++Next)
      for (const Instruction &I : instructions(*Below[Next])) {
        if (ThreadAt.contains(&I))
          Each.Descendants.set(ThreadAt[&I]);
        if (const auto *Call = dyn_cast<CallInst>(&I))
          for (const Function *Callee : Pointers.Callees.lookup(Call))
            Below.insert(Callee);
      }
  }
}

void Protection::findLocks() {
  constexpr uint64_t WordBytes = 4;
  for (const BasicBlock *Block : Pointers.ReachableBlocks)
    for (const Instruction &I : *Block) {
      if (!core::is(I, Primitive::BeginStep) ||
          !Pointers.Cells.contains(I.getOperand(0)))
        continue;
      Extent Lock = extentOf(*I.getOperand(0), WordBytes);
      if (!isFixed(Lock))
        continue;
      auto Same = find_if(Locks, [&](const Extent &Other) {
        return Other.Start->Node == Lock.Start->Node &&
               Other.Start->Offset == Lock.Start->Offset;
      });
      LockAt[&I] = Same - Locks.begin();
      if (Same == Locks.end())
        Locks.push_back(Lock);
    }
}

std::optional<unsigned> Protection::lockOf(const CallInst *Step) const {
  auto Found = LockAt.find(Step);
  return Found == LockAt.end() ? std::nullopt : std::optional(Found->second);
}

static const Value &withoutCasts(const Value &V) {
  return isa<ZExtInst, TruncInst>(V)
             ? withoutCasts(*cast<User>(V).getOperand(0))
             : V;
}

// It is loaded from a place where only one `spawn` puts its result.
std::optional<unsigned> Protection::threadNamedBy(const Value &Number) {
  auto [Entry, IsNew] = Named.try_emplace(&Number);
  const auto *Load = dyn_cast<LoadInst>(&withoutCasts(Number));
  if (!IsNew || !Load)
    return Entry->second;
  Extent Place = extentsOf(*Load, /*Writes=*/false).front();
  SmallVector<const Instruction *, 2> Writers;
  for (const BasicBlock *Block : Pointers.ReachableBlocks)
    for (const Instruction &I : *Block)
      if (!core::is(I, Primitive::End) &&
          !core::is(I, Primitive::Uninitialise) &&
          any_of(extentsOf(I, /*Writes=*/true), [&](const Extent &Written) {
            return mayOverlap(Place, Written);
          }))
        Writers.push_back(&I);
  if (Writers.size() != 1 || !isa<StoreInst>(Writers[0]))
    return std::nullopt;
  auto Found = ThreadAt.find(&withoutCasts(*Writers[0]->getOperand(0)));
  if (Found != ThreadAt.end() && !Threads[Found->second].IsPool)
    Entry->second = Found->second;
  return Entry->second;
}

std::optional<unsigned> Protection::threadJoinedIf(const Value &Condition) {
  if (core::is(Condition, Primitive::HasEnded))
    return threadNamedBy(*cast<User>(Condition).getOperand(0));
  // A join first asks whether it names its own thread. Another one's never
  // does.
  const auto *Test = dyn_cast<ICmpInst>(&Condition);
  if (!Test || Test->getPredicate() != CmpInst::ICMP_EQ ||
      !core::is(withoutCasts(*Test->getOperand(1)), Primitive::Self))
    return std::nullopt;
  std::optional<unsigned> Other = threadNamedBy(*Test->getOperand(0));
  return Other && &Threads[*Other] != Current ? Other : std::nullopt;
}

void Protection::cross(SectionEdge Edge, Guarantees &Now) const {
  if (Edge >= SectionEdge::Interrupt && !HandlersAreAtomic)
    return;
  if (Edge == SectionEdge::Enter || Edge == SectionEdge::Interrupt) {
    Now.LeastDepth = std::min(Now.LeastDepth + 1, MaxDepth);
    Now.MostDepth = std::min(Now.MostDepth + 1, MaxDepth);
    return;
  }
  Now.LeastDepth -= Now.LeastDepth > 0;
  Now.MostDepth -= Now.MostDepth > 0 && Now.MostDepth < MaxDepth;
}

void Protection::analyseStep(const Instruction &I, Guarantees &Now) {
  std::optional<Primitive> Op = core::primitiveOf(I);
  if (Op == Primitive::BeginStep)
    Now.Step = cast<CallInst>(&I);
  std::optional<unsigned> Lock = lockOf(Now.Step);
  if (Op == Primitive::EndStep || Op == Primitive::Wait) {
    if (Lock && Op == Primitive::EndStep)
      Now.Held[*Lock] = kindOf<StepRole>(*Now.Step) == StepRole::Acquires;
    Now.Step = nullptr;
  } else if (Op == Primitive::Section) {
    cross(kindOf<SectionEdge>(I), Now);
  } else if (Op == Primitive::Spawn) {
    Now.NotStarted.reset(ThreadAt[&I]);
    Now.NotStarted.reset(Threads[ThreadAt[&I]].Descendants);
  }
  if (Now.Held.none())
    return;
  // Any other write may open a lock: it may initialise it again, or release it
  // through a pointer that could be to several.
  for (const Extent &Written : extentsOf(I, /*Writes=*/true))
    for (auto [Position, Word] : enumerate(Locks))
      if (Position != Lock && mayOverlap(Written, Word))
        Now.Held.reset(Position);
}

/// Returns whether it can return.
bool Protection::analyseCall(const CallInst &Call, Guarantees &Now) {
  auto Found = Pointers.Callees.find(&Call);
  if (Found == Pointers.Callees.end() || ThreadAt.contains(&Call))
    return true;
  std::optional<Guarantees> After;
  for (const Function *Callee : Found->second) {
    std::optional<Guarantees> Own =
        core::canCall(Call, *Callee) ? analyse(*Callee, Now) : std::nullopt;
    if (After && Own)
      After->meet(*Own);
    else if (Own)
      After = std::move(Own);
  }
  if (After)
    Now = std::move(*After);
  return After.has_value();
}

std::optional<Guarantees> Protection::analyse(const Function &F,
                                              const Guarantees &Entry) {
  // With more states than this, a function is analysed for the weakest.
  constexpr size_t MaxSummaries = 32;
  Guarantees Weakest{BitVector(Locks.size()),    BitVector(Threads.size()),
                     BitVector(Threads.size()),  0,
                     HasSections ? MaxDepth : 0, Entry.Step};
  std::list<Summary> &Known = Summaries[&F];
  for (const Summary &Each : Known)
    if (Each.Entry == Entry)
      return Each.Exit;
  if (Known.size() >= MaxSummaries && Entry != Weakest)
    return analyse(F, Weakest);
  // That is what a recursive call gets.
  Summary &New = Known.emplace_back(Summary{Entry, Weakest});

  std::optional<Guarantees> Exit;
  DenseMap<const BasicBlock *, Guarantees> Before;
  SetVector<const BasicBlock *> Pending;
  auto Arrive = [&](const BasicBlock &To, const Guarantees &State) {
    auto [Old, IsNew] = Before.try_emplace(&To, State);
    if (Pointers.ReachableBlocks.contains(&To) &&
        (IsNew || Old->second.meet(State)))
      Pending.insert(&To);
  };
  for (Arrive(F.getEntryBlock(), Entry); !Pending.empty();) {
    const BasicBlock &Block = *Pending.pop_back_val();
    Guarantees Now = Before[&Block];
    bool GoesOn = all_of(Block, [&](const Instruction &I) {
      if (isa<LoadInst, StoreInst, CallInst, ReturnInst>(I))
        Current->At.try_emplace(&I, Now).first->second.meet(Now);
      analyseStep(I, Now);
      return !isa<CallInst>(I) || analyseCall(cast<CallInst>(I), Now);
    });
    if (!GoesOn)
      continue;
    const Instruction &Last = *Block.getTerminator();
    if (isa<ReturnInst>(Last))
      Exit ? (void)Exit->meet(Now) : (void)Exit.emplace(Now);
    for (unsigned Position : seq(Last.getNumSuccessors())) {
      Guarantees OnEdge = Now;
      if (std::optional<unsigned> Joined =
              Position == 0 ? threadJoinedIf(*Last.getOperand(0))
                            : std::nullopt)
        OnEdge.Ended.set(*Joined);
      Arrive(*Last.getSuccessor(Position), OnEdge);
    }
  }
  return New.Exit = std::move(Exit);
}

} // namespace hornbeam::lowering
