//===- Reduction.cpp - Where another thread may run -----------------------===//
//
// This is Lipton's reduction. An access that no other thread's can conflict
// with is a *mover*: it commutes with all that the others do. The taking of a
// lock can always be delayed too. So every execution can be reordered until
// each run of movers stands just before its thread's next other access, and
// only that needs a yield after it. A run of movers that never gets so far has
// changed nothing that another thread can see, so a thread that must wait just
// drops its run.
//
// For deadlocks, a thread that must wait may instead stay there for good. From
// then on no other may yield, so what it waits for stays false. The last thread
// to do so fails its check.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Threads/Ghosts.h"
#include "Lower/Threads/Threads.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

/// How an interrupt's handler runs among the other threads.
enum class Handlers : uint8_t {
  /// It is the only one, so nothing runs until it ends.
  Atomic,
  /// Only a further handler can run until it ends.
  Nested,
  /// The program has threads of its own, which may be on other cores.
  Parallel
};

Handlers handlersOf(const Options &Opts, bool StartsThreads) {
  if (Opts.Interrupts.empty() || StartsThreads)
    return Handlers::Parallel;
  return Opts.Interrupts.size() == 1 ? Handlers::Atomic : Handlers::Nested;
}

class Reduction {
public:
  Reduction(core::Program &P, const Options &Opts, bool StartsThreads)
      : P(P), Opts(Opts), Interrupts(handlersOf(Opts, StartsThreads)),
        ChecksDeadlock(Opts.Checks.contains(PropertyKind::Deadlock)),
        Facts(P, Interrupts == Handlers::Atomic), Found(Facts) {}

  void run() {
    numberThreads();
    for (const Protection::Thread &Each : Facts.Threads)
      for (const auto &[I, Given] : Each.At)
        Anywhere.try_emplace(I, Given).first->second.meet(Given);
    CountsDepth =
        any_of(make_second_range(Anywhere), [](const Guarantees &Given) {
          return Given.LeastDepth == 0 && Given.MostDepth > 0;
        });
    findNonMovers();

    watchForRaces(P, Opts, Facts, Found, [&](Builder &B, const Instruction &I) {
      return isOutsideSections(B, Anywhere.lookup(&I));
    });
    for (const auto &[I, Given] : Anywhere)
      rewrite(const_cast<Instruction &>(*I), Given);
    // Code outside may call more than the threads run.
    SmallVector<const Instruction *> Unplaced;
    for (const BasicBlock *Block : Facts.Pointers.ReachableBlocks)
      for (const Instruction &I : *Block)
        if (core::is(I, Primitive::Wait) && !Anywhere.contains(&I) &&
            !Facts.Pointers.Callbacks.empty())
          Unplaced.push_back(&I);
    for (const Instruction *I : Unplaced)
      rewrite(const_cast<Instruction &>(*I), {});
    for (Function &F : *P.IR)
      for (Instruction &I : make_early_inc_range(instructions(F)))
        if (core::primitiveOf(I) >= Primitive::BeginStep)
          I.eraseFromParent();
    initialiseOwnGhosts();
  }

private:
  void numberThreads() {
    P.FirstPooledThread = core::MainThread + 1;
    for (const Protection::Thread &Each : drop_begin(Facts.Threads))
      if (auto *Site = const_cast<CallInst *>(Each.Site); !Each.IsPool)
        Site->setArgOperand(
            core::Spawn::NumberAt,
            ConstantInt::get(Site->getType(), P.FirstPooledThread++));
  }

  static bool runsOutside(const Instruction &I) {
    return core::is(I, Primitive::Foreign) || core::is(I, Primitive::Unknown) ||
           core::is(I, Primitive::Overwrite);
  }

  /// An access within a step makes the step one.
  void findNonMovers() {
    for (const SharedAccess &A : Found.Accesses) {
      const CallInst *Step = Anywhere[A.At].Step;
      std::optional<unsigned> Lock = Facts.lockOf(Step);
      if (Lock && Found.IsDisciplined.test(*Lock) &&
          kindOf<StepRole>(*Step) == StepRole::Acquires && !ChecksDeadlock)
        continue;
      if (Lock ? A.IsContended : !A.Rivals.empty())
        NonMovers.insert(Step && !runsOutside(*A.At) ? Step : A.At);
    }
    // A return that ends locals gets its yield after the call.
    for (const auto &[Call, Callees] : Facts.Pointers.Callees)
      for (const Function *Callee : Callees)
        for (const BasicBlock &Block : *Callee)
          if (NonMovers.contains(Block.getTerminator()))
            NonMovers.insert(Call);
    for (const Protection::Thread &Each : drop_begin(Facts.Threads))
      NonMovers.insert(Anywhere.lookup(Each.Site).Step);
  }

  Value *isOutsideSections(Builder &B, const Guarantees &Given) {
    if (Given.LeastDepth > 0 || Given.MostDepth == 0)
      return B.getInt1(Given.MostDepth == 0);
    return B.CreateIsNull(Depth.get(B));
  }

  /// Once a thread waits for good, the others may only come to wait too.
  void commit(Builder &B) {
    if (ChecksDeadlock)
      B.primitive(Primitive::Constrain, B.CreateIsNull(Stuck.get(B)));
  }

  void yield(Builder &B, const Guarantees &Given, bool IsIdle = false) {
    auto Emit = [&] {
      commit(B);
      B.primitive(Primitive::Yield, B.getFalse());
      if (Interrupts == Handlers::Nested && !IsIdle)
        B.primitive(Primitive::Constrain,
                    B.CreateICmpEQ(Level.get(B), OwnLevel.get(B)));
    };
    if (Given.MostDepth == 0)
      Emit();
    else if (Given.LeastDepth == 0)
      B.insertWhen(isOutsideSections(B, Given), Emit);
  }

  void wait(Builder &B, const Instruction &At, const Guarantees &Given) {
    if (!ChecksDeadlock)
      return void(B.primitive(Primitive::Constrain, B.getFalse()));
    PropertyId Id =
        P.Properties.intern({locate(At), PropertyKind::Deadlock, ""});
    B.primitive(Primitive::Presume, isOutsideSections(B, Given),
                "a wait in an atomic section");
    Value *Before = Stuck.get(B),
          *OthersRun = B.CreateICmpNE(Before, Further.get(B));
    // A signal's handler may end the wait.
    if (!Facts.Pointers.Callbacks.empty())
      OthersRun =
          B.unmodelled(B.getInt1Ty(), "a function that code outside may call");
    B.primitive(Primitive::Check, {B.getInt32(Id), OthersRun},
                "waits here, and no thread is left to run");
    Stuck.add(B, 1);
    B.primitive(Primitive::Yield, B.getTrue(), "waits here");
  }

  void crossSection(Builder &B, SectionEdge Edge, Guarantees Given) {
    if (Edge >= SectionEdge::Interrupt && Interrupts != Handlers::Atomic) {
      bool Starts = Edge == SectionEdge::Interrupt;
      if (Interrupts == Handlers::Nested) {
        Value *New = Level.add(B, Starts ? 1 : -1);
        OwnLevel.set(B, Starts ? New : B.getInt32(0));
      }
      return Starts ? void() : yield(B, Given, /*IsIdle=*/true);
    }
    if (Edge == SectionEdge::Enter || Edge == SectionEdge::Interrupt)
      return CountsDepth ? void(Depth.add(B, 1)) : void();
    if (CountsDepth) {
      Value *Old = Depth.get(B);
      Depth.set(B, B.CreateSub(Old, B.CreateZExt(B.CreateIsNotNull(Old),
                                                 Old->getType())));
    }
    Given.LeastDepth -= Given.LeastDepth > 0;
    Given.MostDepth -= Given.MostDepth > 0;
    // The analysis has found that it always leaves the last section, or never.
    if (!CountsDepth && Given.LeastDepth == 0)
      Given.MostDepth = 0;
    yield(B, Given);
  }

  /// It may write several times, and other threads run in between.
  void repeat(Builder &B, Instruction &Step, const Guarantees &Given) {
    yield(B, Given);
    Value *GoesOn = B.perhaps("code outside that runs beside other threads");
    BasicBlock *First = Step.getParent()->splitBasicBlock(&Step);
    Instruction &Next = *B.GetInsertPoint();
    BasicBlock *Last = Next.getParent(), *After = Last->splitBasicBlock(&Next);
    Last->getTerminator()->eraseFromParent();
    Builder(Last).fork(GoesOn, First, After);
  }

  void rewrite(Instruction &I, const Guarantees &Given) {
    // The marks of a value are read with it.
    Instruction *Next = I.isTerminator() ? &I : I.getNextNode();
    if (core::is(*Next, Primitive::Unwritten))
      Next = Next->getNextNode();
    Builder B(core::is(I, Primitive::Retire) ? &I : Next);
    B.SetCurrentDebugLocation(I.getDebugLoc());
    switch (core::primitiveOf(I).value_or(Primitive::Check)) {
    case Primitive::BeginStep:
      return;
    case Primitive::EndStep:
      return !Given.Step || NonMovers.contains(Given.Step) ? yield(B, Given)
                                                           : void();
    case Primitive::Wait:
      return wait(B, I, Given);
    case Primitive::Section:
      return crossSection(B, kindOf<SectionEdge>(I), Given);
    case Primitive::Spawn:
      if (core::Spawn{cast<CallInst>(I)}.number() == 0 && Given.MostDepth > 0)
        B.primitive(Primitive::Presume, isOutsideSections(B, Given),
                    "the start of many threads in an atomic section");
      return ChecksDeadlock ? void(Further.add(B, 1)) : void();
    case Primitive::Retire:
      commit(B);
      return ChecksDeadlock ? void(Further.add(B, -1)) : void();
    default:
      break;
    }
    if (!NonMovers.contains(&I) || I.isTerminator())
      return;
    if (runsOutside(I))
      repeat(B, I, Given);
    else
      yield(B, Given);
  }

  void initialiseOwnGhosts() {
    for (auto [Own, IsUsed] :
         {std::pair(&Depth, CountsDepth),
          std::pair(&OwnLevel, Interrupts == Handlers::Nested)})
      for (const Protection::Thread &Each :
           IsUsed ? ArrayRef(Facts.Threads) : ArrayRef<Protection::Thread>()) {
        Builder B(
            const_cast<Instruction *>(&Each.Root->getEntryBlock().front()));
        core::setTrait(*Own->variable(B), core::Trait::ThreadLocal);
        Own->set(B, B.getInt32(0));
      }
  }

  core::Program &P;
  const Options &Opts;
  const Handlers Interrupts;
  const bool ChecksDeadlock;
  Protection Facts;
  Conflicts Found;
  /// What holds in every thread.
  MapVector<const Instruction *, Guarantees> Anywhere;
  DenseSet<const Instruction *> NonMovers;

  /// Whether some code runs both in a section and outside.
  bool CountsDepth = false;
  /// How many sections this thread is in.
  Ghost Depth{"section.depth"};
  /// How many handlers are under way, and how many were once this one began.
  Ghost Level{"handler.level"}, OwnLevel{"own.level"};
  /// How many threads wait for good, and how many there are, less one.
  Ghost Stuck{"stuck.threads"}, Further{"further.threads"};
};

} // namespace

void placeYields(core::Program &P, const Options &Opts, bool StartsThreads) {
  TimeTraceScope Timer("Place yields");
  P.Assumptions.insert("threads are sequentially consistent: their accesses "
                       "happen one at a time, in the order of the source");
  if (StartsThreads)
    P.Assumptions.insert("threads can be started, and their identities are "
                         "only compared for equality");
  Reduction(P, Opts, StartsThreads).run();
}

} // namespace hornbeam::lowering
