//===- Extents.cpp - The bytes that an instruction accesses ---------------===//

#include "Lower/Threads/Protection.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

Extent Protection::extentOf(const Value &Pointer,
                            std::optional<uint64_t> Bytes) {
  auto Found = Pointers.Cells.find(&Pointer);
  PointsToGraph &Graph = Pointers.Graph;
  return {Found == Pointers.Cells.end() ? Graph.fresh()
                                        : Graph.find(Found->second),
          Bytes};
}

SmallVector<Extent, 1> Protection::extentsOf(const Instruction &I,
                                             bool Writes) {
  using Extents = SmallVector<Extent, 1>;
  auto Whole = [&](const Value *Pointer) {
    return extentOf(*Pointer, std::nullopt);
  };
  auto Range = [&](unsigned PointerAt, unsigned SizeAt) {
    const auto *Size = dyn_cast<ConstantInt>(I.getOperand(SizeAt));
    return Extents{extentOf(*I.getOperand(PointerAt),
                            Size && Size->getValue().isIntN(31)
                                ? std::optional(Size->getZExtValue())
                                : std::nullopt)};
  };
  if (isa<LoadInst, StoreInst>(I)) {
    Type *Ty = (isa<LoadInst>(I) ? &I : I.getOperand(0))->getType();
    if (Writes != isa<StoreInst>(I))
      return {};
    return {extentOf(*getLoadStorePointerOperand(&I),
                     I.getModule()->getDataLayout().getTypeStoreSize(Ty))};
  }
  Extents Ended;
  if (isa<ReturnInst>(I) && Writes)
    for (const Instruction &Local : instructions(*I.getFunction()))
      if (isa<AllocaInst>(Local) && endsOf(cast<AllocaInst>(Local)).empty())
        Ended.push_back(Whole(&Local));
  switch (core::primitiveOf(I).value_or(Primitive::Check)) {
  case Primitive::Copy:
    return Range(Writes ? 0 : 1, 2);
  case Primitive::Fill:
    return Writes ? Range(0, 2) : Extents();
  case Primitive::Touch:
    return Writes == kindOf<bool>(I) ? Range(0, 1) : Extents();
  case Primitive::End:
  case Primitive::Uninitialise:
  case Primitive::Scramble:
  case Primitive::Supply:
    return Writes ? Extents{Whole(I.getOperand(0))} : Extents();
  case Primitive::Overwrite:
    return Writes ? Extents{Whole(I.getOperand(0)), Extent()} : Extents();
  case Primitive::Foreign:
  case Primitive::Unknown:
    return Writes ? Extents{Extent()} : Extents();
  // It matters whether these come before code outside runs.
  case Primitive::Expose:
  case Primitive::ExposeContents:
  case Primitive::Escape:
    return Writes ? Extents() : Extents{extentOf(*I.getOperand(0), 0)};
  default:
    return Ended;
  }
}

bool Protection::mayOverlap(const Extent &A, const Extent &B) {
  auto Has = [&](const Extent &Bytes, unsigned Flags) {
    return !Bytes.Start || (Pointers.Graph[*Bytes.Start].Flags & Flags) != 0;
  };
  constexpr unsigned Reachable = Node::MayBeOutside | Node::Exposed;
  if (!A.Start || !B.Start)
    return (Has(A, Reachable) || A.Bytes == 0) &&
           (Has(B, Reachable) || B.Bytes == 0);
  if (A.Bytes == 0 || B.Bytes == 0)
    return false;
  if ((Has(A, Node::MayBeOutside) && Has(B, Reachable)) ||
      (Has(B, Node::MayBeOutside) && Has(A, Reachable)))
    return true;
  if (A.Start->Node != B.Start->Node)
    return false;
  if (!A.Bytes || !B.Bytes)
    return true;
  auto StartsIn = [Stride = Pointers.Graph[*A.Start].Stride](const Extent &X,
                                                             const Extent &Y) {
    return static_cast<uint64_t>(
               residue(X.Start->Offset - Y.Start->Offset, Stride)) < *Y.Bytes;
  };
  return StartsIn(A, B) || StartsIn(B, A);
}

bool Protection::isFixed(const Extent &Bytes) {
  if (!Bytes.Start || !Bytes.Bytes)
    return false;
  const Node &N = Pointers.Graph[*Bytes.Start];
  if (N.Objects.size() != 1 || N.Stride != 0 ||
      (N.Flags & (Node::MayBeOutside | Node::MayBeFixed)))
    return false;
  const auto *Site = dyn_cast<Instruction>(N.Objects.front().first);
  return !Site || Runs.runsOnce(*Site);
}

} // namespace hornbeam::lowering
