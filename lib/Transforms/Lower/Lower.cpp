//===- Lower.cpp - From LLVM IR to Core -----------------------------------===//

#include "Lower/Lower.h"
#include "Lower/Contracts/Contracts.h"
#include "Lower/Simplify.h"
#include "Lower/Threads/Threads.h"
#include "Lower/Translation.h"
#include "Lower/Unwritten.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;

/// Nothing of the program is understood, so any property may fail.
static void giveUp(core::Program &P, const Options &Opts, StringRef Construct) {
  for (PropertyKind Kind : Opts.Checks)
    P.Properties.intern({{Opts.ProgramName}, Kind});
  LLVMContext &Context = P.IR->getContext();
  P.Start = Function::Create(FunctionType::get(Type::getVoidTy(Context), false),
                             Function::InternalLinkage, "start", *P.IR);
  lowering::Builder B(BasicBlock::Create(Context, "", P.Start));
  for (PropertyId Id = 0; Id < P.Properties.size(); ++Id) {
    B.primitive(Primitive::Reach, B.getInt32(Id));
    B.primitive(Primitive::Check,
                {B.getInt32(Id), B.unmodelled(B.getInt1Ty(), Construct)});
  }
  B.CreateUnreachable();
}

/// Null if Core can describe the target.
static const char *describeOddTarget(const DataLayout &DL) {
  if (DL.isBigEndian())
    return "a big-endian target";
  bool IsFlat = DL.getProgramAddressSpace() == 0 &&
                DL.getAllocaAddrSpace() == 0 &&
                DL.getIndexSize(0) == DL.getPointerSize() &&
                is_contained({4U, 8U}, DL.getPointerSize());
  return IsFlat ? nullptr : "a target without flat 32-bit or 64-bit addresses";
}

core::Program lower(const Module &Original, const Options &Opts,
                    const ContractPlan &Plan) {
  TimeTraceScope Timer("Lower");
  core::Program P;
  P.IR = std::make_unique<Module>(Original.getName(), Original.getContext());
  P.IR->setSourceFileName(Original.getSourceFileName());
  P.IR->setDataLayout(Original.getDataLayout());
  P.IR->setTargetTriple(Original.getTargetTriple());

  lowering::Source Input(Original, Opts);
  lowering::spellInputs(*Input.IR);
  lowering::prepareCbmc(Input, P);
  lowering::placeContracts(Input, P, Plan);
  if (!P.Mistake.empty())
    return P;
  lowering::markAssertions(*Input.IR, P);
  if (Plan.Numbers)
    P.Properties = *Plan.Numbers;
  const char *Oddity = describeOddTarget(P.IR->getDataLayout());
  bool HasThreads = lowering::hasModelledThreads(*Input.IR, Opts);
  if (!HasThreads && !Opts.Interrupts.empty())
    Oddity = "interrupts beside signals, timers or cancellation";
  if (Oddity || !Opts.Around.Obstacle.empty()) {
    giveUp(P, Opts, Oddity ? Oddity : Opts.Around.Obstacle);
    return P;
  }
  P.HasThreads = HasThreads;
  lowering::lowerJumps(*Input.IR, Opts);
  lowering::createStart(Input, P);
  lowering::Translation(Input, P).run();
  if (!P.Mistake.empty())
    return P;
  lowering::finishContracts(P);
  lowering::trackUnwritten(P);
  lowering::simplify(P, Opts);
  if (P.HasThreads)
    lowering::placeYields(P, Opts, lowering::startsThreads(*Input.IR));
  return P;
}

} // namespace hornbeam
