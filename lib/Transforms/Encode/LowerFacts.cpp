//===- LowerFacts.cpp - What another prover has found out -----------------===//

#include "Encode/Lowering.h"

using namespace llvm;

namespace hornbeam {

bool FunctionLowering::canRun(const BasicBlock &Block) const {
  return Shared.Layout.canRun(Block) &&
         (!Shared.Known || Shared.Known->Blocks.contains(&Block));
}

Term FunctionLowering::isWithin(const Number &N, const ConstantRange &Range) {
  // The reading that the term already has needs no wraparound.
  bool IsSigned = Range.isWrappedSet() != Range.isSignWrappedSet()
                      ? Range.isWrappedSet()
                      : N.Low < 0;
  APInt Least = IsSigned ? Range.getSignedMin() : Range.getUnsignedMin(),
        Most = IsSigned ? Range.getSignedMax() : Range.getUnsignedMax();
  if (Least == Most)
    return A.equal(N, A.constant(Least));
  Comparison AtMost = IsSigned ? CmpInst::ICMP_SLE : CmpInst::ICMP_ULE;
  return conjunction({A.compare(AtMost, A.constant(Least), N),
                      A.compare(AtMost, N, A.constant(Most))});
}

Term FunctionLowering::leadsTo(const Place &P, const Facts::Target &To) {
  if (!To.Site)
    return A.isZero(P.At.Object);
  const auto *Object = find_if(P.In->Objects, [&](const MemoryObject &Each) {
    return Each.Site == To.Site;
  });
  if (Object == P.In->Objects.end())
    return boolean(true);
  Place Own = P;
  unsigned Width = P.At.Object.Width;
  if (Object->IsUnique)
    Own.At.Object = A.constant(Object->Id, Width);
  return conjunction(
      {Object->IsUnique
           ? A.equal(P.At.Object, Own.At.Object)
           : A.compare(CmpInst::ICMP_SGE, P.At.Object,
                       A.constant(Shared.Layout.firstDynamicId(), Width)),
       isWithin(Memory.offsetInObject(Own), To.Offsets),
       Object->Size ? boolean(true) : isWithin(Memory.size(Own), To.Sizes)});
}

void FunctionLowering::assumeFacts(const Value &V) {
  // A longer disjunction costs the engines more than it tells them.
  constexpr size_t MaxTargets = 6;
  if (!Shared.Known)
    return;
  if (auto It = Shared.Known->Integers.find(&V);
      It != Shared.Known->Integers.end())
    return E.remark(isWithin(value(&V).Bits, It->second));

  auto It = Shared.Known->Pointers.find(&V);
  if (It == Shared.Known->Pointers.end() || It->second.size() > MaxTargets)
    return;
  // The provers may differ on which object such a pointer has.
  Place P = place(&V);
  if (P.In->hasBareAddresses() || !P.In->isTracked() ||
      P.In->has(Node::MadeFromInteger) || E.Opts.IsCbmcHarness)
    return;
  Terms Cases;
  for (const Facts::Target &Each : It->second)
    Cases.push_back(leadsTo(P, Each));
  E.remark(disjunction(Cases));
}

} // namespace hornbeam
