//===- Atomics.cpp - Atomic operations, and the primitives of threads -----===//

#include "Core/Hints.h"
#include "Lower/Threads/Steps.h"
#include "Lower/Threads/Threads.h"
#include "Lower/Translation.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

static AtomicOrdering orderingOf(const Instruction &I) {
  if (const auto *Load = dyn_cast<LoadInst>(&I))
    return Load->getOrdering();
  if (const auto *Store = dyn_cast<StoreInst>(&I))
    return Store->getOrdering();
  if (const auto *Exchange = dyn_cast<AtomicCmpXchgInst>(&I))
    return Exchange->getSuccessOrdering();
  return cast<AtomicRMWInst>(I).getOrdering();
}

Parts FunctionTranslation::translateAtomically(const Instruction &I) {
  // Clang has a case for each order if the source does not fix it.
  if (orderingOf(I) != AtomicOrdering::SequentiallyConsistent) {
    SourceLocation Where = locate(I);
    Where.Column = 0;
    Shared.P.Assumptions.insert(
        "the atomic operation at " + Where.str() +
        " is sequentially consistent, though it asks for a weaker order");
  }
  B.primitive(Primitive::BeginStep,
              {ConstantPointerNull::get(B.getPtrTy()),
               B.getInt32(static_cast<unsigned>(StepRole::Plain))});
  Parts Result = translateChecked(I);
  B.primitive(Primitive::EndStep);
  return Result;
}

Value *FunctionTranslation::failsWeakly() {
  StringRef Construct = "a weak exchange that fails";
  if (!Shared.P.HasThreads)
    return B.perhaps(Construct);
  CallInst *Fails = B.choose(Primitive::Volatile, B.getInt1Ty(), Construct);
  core::setVariable(*Fails, {Construct, std::nullopt});
  core::setMark(*Fails, core::Mark::Case);
  return Fails;
}

void FunctionTranslation::crossIfAtomic(SectionEdge Edge) {
  if (Shared.P.HasThreads && From.getName().starts_with("__VERIFIER_atomic_"))
    B.primitive(Primitive::Section, B.getInt32(static_cast<unsigned>(Edge)));
}

void FunctionTranslation::touch(Value *Pointer, Value *Bytes, bool Writes) {
  if (Shared.P.HasThreads)
    B.primitive(Primitive::Touch, {Pointer, Bytes, B.getInt1(Writes)});
}

std::optional<Parts>
FunctionTranslation::callThreadBuiltin(const CallBase &Call, StringRef Name) {
  if (!Shared.P.HasThreads || !Shared.isInLibrary(From) ||
      !Name.consume_front("__hornbeam_"))
    return std::nullopt;
  auto Arg = [&](unsigned Position) {
    return scalar(Call.getArgOperand(Position));
  };
  if (Name == "spawn")
    return {{B.primitive(Primitive::Spawn,
                         {Arg(0), Arg(1), B.getInt32(0), Arg(2)})}};
  if (Name == "self")
    return {{B.primitive(Primitive::Self)}};
  if (Name == "has_ended")
    return {{B.primitive(Primitive::HasEnded, Arg(0))}};
  if (Name == "checks_deadlock")
    return {{B.getInt1(isChecked(PropertyKind::Deadlock))}};
  if (Name == "wants_thread_results")
    return {{B.getInt1(wantsThreadResults(*Shared.Input.IR))}};
  if (Name == "observes_exit")
    return {{B.getInt1(Shared.Input.Finish || Shared.hasExitHandlers() ||
                       isChecked(PropertyKind::Leak))}};

  if (Name == "retire")
    B.primitive(Primitive::Retire,
                B.getInt1(cast<ConstantInt>(Arg(0))->isOne()));
  else if (Name == "begin_step")
    B.primitive(Primitive::BeginStep, {Arg(0), Arg(1)});
  else if (Name == "end_step")
    B.primitive(Primitive::EndStep);
  else if (Name == "wait")
    B.primitive(Primitive::Wait);
  else if (Name == "section")
    B.primitive(Primitive::Section, Arg(0));
  else if (StringRef Construct;
           Name == "presume" &&
           getConstantStringInfo(Call.getArgOperand(1), Construct))
    B.primitive(Primitive::Presume, B.CreateIsNotNull(Arg(0)), Construct);
  else
    return std::nullopt;
  return Parts();
}

} // namespace hornbeam::lowering
