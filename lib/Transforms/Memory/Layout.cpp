//===- Layout.cpp - The program's regions and call targets ----------------===//

#include "Memory/Layout.h"
#include "Memory/PointsTo.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam {
namespace {

/// How often functions and blocks can run.
class Multiplicity {
public:
  explicit Multiplicity(const PointsTo &Analysis) {
    DenseMap<const Function *, std::vector<const CallBase *>> Callers;
    DenseMap<const Function *, std::vector<const Function *>> Called;
    for (const auto &[Call, Targets] : Analysis.Callees)
      for (const Function *Callee : Targets)
        if (Callee && !Callee->isDeclaration()) {
          Callers[Callee].push_back(Call);
          Called[Call->getFunction()].push_back(Callee);
        }

    for (const Function *F : Analysis.Reachable) {
      for (auto It = scc_begin(F); !It.isAtEnd(); ++It)
        if (It.hasCycle())
          InCycle.insert(It->begin(), It->end());
      SetVector<const Function *> Below(Called[F].begin(), Called[F].end());
      for (size_t Next = 0; Next < Below.size(); ++Next)
        for (const Function *Callee : Called[Below[Next]])
          Below.insert(Callee);
      if (Below.contains(F))
        Recursive.insert(F);
      // A function with one call site comes after its caller in this order.
      ArrayRef<const CallBase *> Sites = Callers[F];
      if (!Analysis.Callbacks.contains(F) &&
          (Sites.empty() || (Sites.size() == 1 && runsOnce(*Sites.front()))))
        Once.insert(F);
    }
  }

  bool runsOnce(const Instruction &I) const {
    return Once.contains(I.getFunction()) && !InCycle.contains(I.getParent());
  }

  bool isUnique(const Value *Site) const {
    const auto *I = dyn_cast<Instruction>(Site);
    if (isa<AllocaInst>(Site))
      return !Recursive.contains(I->getFunction()) &&
             !InCycle.contains(I->getParent());
    return !I || runsOnce(*I);
  }

private:
  DenseSet<const BasicBlock *> InCycle;
  DenseSet<const Function *> Recursive, Once;
};

std::optional<uint64_t> sizeOf(const Value *Site, const DataLayout &DL) {
  if (const auto *Global = dyn_cast<GlobalVariable>(Site))
    return Global->getValueType()->isSized()
               ? DL.getTypeAllocSize(Global->getValueType()).getFixedValue()
               : 0;
  if (const auto *Local = dyn_cast<AllocaInst>(Site)) {
    std::optional<TypeSize> Size = Local->getAllocationSize(DL);
    return Size ? std::optional(Size->getFixedValue()) : std::nullopt;
  }
  const auto *Call = dyn_cast<CallBase>(Site);
  if (!Call)
    return 0;
  const auto *Size =
      dyn_cast<ConstantInt>(Call->getArgOperand(Call->arg_size() - 1));
  if (!Size)
    return std::nullopt;
  return Size->isNegative() ? 0 : Size->getLimitedValue(uint64_t(1) << 62);
}

} // namespace

MemoryLayout::MemoryLayout(const PreparedProgram &P) {
  PointsTo Analysis(P);
  PointsToGraph &Graph = Analysis.Graph;
  Functions = Analysis.Reachable.getArrayRef();
  Callbacks = Analysis.Callbacks.getArrayRef();
  for (const auto &[Call, Targets] : Analysis.Callees)
    Callees[Call] = Targets.getArrayRef();

  Regions.emplace_back(); // For null.
  DenseMap<unsigned, Region *> RegionOf;
  for (Cell Root : Graph.roots())
    RegionOf[Root.Node] = &Regions.emplace_back();

  Multiplicity Runs(Analysis);
  for (Cell Root : Graph.roots()) {
    const Node &N = Graph[Root];
    Region &R = *RegionOf[Root.Node];
    R.Stride = N.Stride;
    R.IsWild = Graph.isWild(Root);
    R.IsTracked = !(N.Flags & Node::Untracked);
    R.IsFreed = N.Flags & Node::Freed;
    R.HasInputs = !R.IsTracked || (N.Flags & Node::Exposed) ||
                  any_of(N.Objects, [](const auto &Object) {
                    return isa<Instruction>(Object.first);
                  });
    if (R.IsTracked)
      R.Fields = splitIntoFields(N);
    for (Field &F : R.Fields)
      if (F.IsPointer && F.IsTracked)
        F.Target = RegionOf[Graph.find(N.Links.at(F.Offset)).Node];

    for (auto [Site, Start] : N.Objects) {
      const auto *Global = dyn_cast<GlobalVariable>(Site);
      R.Objects.push_back(
          {Site, NextId++, residue(Start, N.Stride),
           sizeOf(Site, P.IR->getDataLayout()), Runs.isUnique(Site),
           isa<CallBase>(Site),
           Global && (Global->isConstant() || !(N.Flags & Node::Written))});
    }
    for (const MemoryObject &Object : R.Objects)
      Objects[Object.Site] = &Object;
  }

  for (auto [Key, Target] : Analysis.Cells) {
    Cell Final = Graph.find(Target);
    Addresses.try_emplace(Key, Address{RegionOf[Final.Node], Final.Offset});
  }
}

Address MemoryLayout::addressOf(const Value *V, unsigned LeafIndex) const {
  auto It = Addresses.find({V, LeafIndex});
  return It == Addresses.end() ? Address{&Regions.front(), 0} : It->second;
}

const MemoryObject &MemoryLayout::objectOf(const Value *Site) const {
  return *Objects.at(Site);
}

} // namespace hornbeam
