//===- Layout.cpp - The program's regions and call targets ----------------===//

#include "Memory/Layout.h"
#include "Core/Objects.h"
#include "Core/Threads.h"
#include "Memory/Multiplicity.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam {

MemoryLayout::MemoryLayout(const core::Program &P, const Options &Opts,
                           bool Folds) {
  TimeTraceScope Timer("Points-to analysis");
  PointsTo Analysis(P, Folds);
  PointsToGraph &Graph = Analysis.Graph;
  Functions = Analysis.Reachable.getArrayRef();
  Callbacks = Analysis.Callbacks.getArrayRef();
  Blocks.insert(Analysis.ReachableBlocks.begin(),
                Analysis.ReachableBlocks.end());
  for (const auto &[Call, Targets] : Analysis.Callees)
    Callees[Call] = Targets.getArrayRef();

  Regions.emplace_back(); // For null.
  for (Cell Root : Graph.roots()) {
    Region &R = Regions.emplace_back();
    R.Stride = Graph[Root].Stride;
    R.Flags = Graph[Root].Flags;
    RegionOf[Root.Node] = {&R, 0};
  }
  addObjects(P, Analysis, Opts);
  addMembers(Analysis);
  addFields(Analysis);
  for (auto [V, Target] : Analysis.Cells) {
    Cell Final = Graph.find(Target);
    auto [In, Shift] = RegionOf[Final.Node];
    Addresses[V] = {In, residue(Final.Offset + Shift, In->Stride)};
  }
}

/// Whether its bits are known only once addresses are.
static bool startsWithAddresses(const GlobalVariable &Global, const Node &N,
                                ArrayRef<MemberArray> Members,
                                PointsToGraph &Graph) {
  auto HoldsAddresses = [](const Node &Part) {
    return any_of(splitIntoFields(Part),
                  [](auto &F) { return F.HoldsAddress; });
  };
  return any_of(core::initialPieces(Global),
                [](auto &P) { return P.Target; }) &&
         (HoldsAddresses(N) || any_of(Members, [&](const MemberArray &M) {
            return &Graph[M.InStruct] == &N && HoldsAddresses(Graph[M.Own]);
          }));
}

void MemoryLayout::addObjects(const core::Program &P, PointsTo &Analysis,
                              const Options &Opts) {
  Multiplicity Runs(Analysis);
  const Function *Start = Functions.front();
  bool SkipsEnds = P.HasThreads && any_of(Blocks, [](const BasicBlock *Block) {
                     return any_of(*Block, [](const Instruction &I) {
                       return core::is(I, core::Primitive::Retire) &&
                              core::flagOf(cast<CallInst>(I));
                     });
                   });
  for (Cell Root : Analysis.Graph.roots()) {
    const Node &N = Analysis.Graph[Root];
    Region &R = *RegionOf[Root.Node].first;
    R.HasInputs = R.has(Node::HoldsAnyPointer);
    R.HasKnownLifetimes = R.isTracked() || !R.has(Node::Freed);
    if (N.Objects.empty())
      continue;
    // A check must tell a stale pointer from one to the latest object.
    bool SeesStalePointers = Opts.observes(PropertyKind::Lifetime) &&
                             R.has(Node::Kept | Node::Exposed);
    std::vector<MemoryObject> &List = ObjectLists.emplace_back();
    for (auto [Site, Offset] : N.Objects) {
      MemoryObject New{Site,
                       NextId++,
                       residue(Offset, N.Stride),
                       core::sizeOf(*Site),
                       true,
                       isa<CallInst>(Site),
                       false,
                       false};
      if (const auto *Global = dyn_cast<GlobalVariable>(Site))
        New.IsConstant =
            (Global->isConstant() || !R.has(Node::Written | Node::Replaced)) &&
            !startsWithAddresses(*Global, N, Analysis.Members, Analysis.Graph);
      if (const auto *I = dyn_cast<Instruction>(Site)) {
        R.HasInputs = true;
        New.IsUnique = Runs.runsOnce(*I);
        New.CanEnd = R.has(Node::Freed | Node::Clobbered);
      }
      if (const auto *Local = dyn_cast<AllocaInst>(Site)) {
        New.IsUnique |= Runs.endsBeforeNext(*Local) && !SeesStalePointers &&
                        (!P.HasThreads || R.isPrivate());
        R.HasKnownLifetimes &= !SkipsEnds || R.isPrivate();
        New.CanEnd = !endsOf(*Local).empty();
        R.HasKnownLifetimes &= New.CanEnd || Local->getFunction() == Start ||
                               !R.has(Node::Kept | Node::Exposed);
      }
      List.push_back(New);
    }
    R.Objects = List;
    Wholes.push_back(&R);
    for (const MemoryObject &Object : R.Objects)
      Objects[Object.Site] = &Object;
  }
}

void MemoryLayout::addMembers(PointsTo &Analysis) {
  for (const MemberArray &Member : Analysis.Members) {
    Cell InStruct = Analysis.Graph.find(Member.InStruct),
         Own = Analysis.Graph.find(Member.Own);
    Region &Struct = *RegionOf[InStruct.Node].first;
    auto &[R, Shift] = RegionOf[Own.Node];
    Shift = InStruct.Offset - Own.Offset;
    R->Struct = &Struct;
    R->MemberStart = InStruct.Offset;
    R->MemberSize = Member.Size;
    R->Objects = Struct.Objects;
    R->HasInputs = Struct.HasInputs;
    R->HasKnownLifetimes = Struct.HasKnownLifetimes;
    Struct.Members.push_back(R);
  }
}

void MemoryLayout::addFields(PointsTo &Analysis) {
  PointsToGraph &Graph = Analysis.Graph;
  auto RegionAt = [&](Cell C) { return RegionOf[Graph.find(C).Node].first; };
  for (Cell Root : Graph.roots()) {
    const Node &N = Graph[Root];
    auto [R, Shift] = RegionOf[Root.Node];
    for (Cell Target : make_second_range(N.Links))
      const_cast<Region &>(R->whole())
          .Successors.push_back(&RegionAt(Target)->whole());
    if (!R->isTracked() || R->Objects.empty())
      continue;
    for (Field F : splitIntoFields(N)) {
      if (F.IsPointer)
        F.Target = RegionAt(N.Links.at(F.Offset));
      F.Offset = residue(F.Offset + Shift, N.Stride);
      if (&R->holding(F.Offset) == R)
        R->Fields.push_back(F);
    }
  }
}

Address MemoryLayout::addressOf(const Value *V) const {
  auto It = Addresses.find(V);
  return It == Addresses.end() ? Address{&Regions.front(), 0} : It->second;
}

const MemoryObject &MemoryLayout::objectOf(const Value *Site) const {
  return *Objects.at(Site);
}

} // namespace hornbeam
