//===- Escapes.cpp - What code outside can reach --------------------------===//

#include "Core/Objects.h"
#include "Memory/PointsTo.h"
#include "Memory/Region.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam {

static bool isReadOnly(const Node &N) {
  return !N.Objects.empty() &&
         all_of(make_first_range(N.Objects),
                [](const Value *Site) { return core::isReadOnly(*Site); });
}

void PointsTo::propagateAlongLinks(Cell Root) {
  const Node &N = Graph[Root];
  if (N.Links.empty())
    return;
  auto Has = [&](unsigned Flags) { return (N.Flags & Flags) != 0; };
  unsigned Inherited =
      Node::MayBeNull | Node::Kept |
      (N.Flags & (Node::Exposed | Node::Escapes | Node::Overwritten |
                  Node::AlwaysExposed | Node::ReachedByName | Node::Shared));
  if (Has(Node::HoldsAnyPointer))
    Inherited |= Node::MayBeOutside;
  if (Has(Node::Filled))
    Inherited |= Node::MayBeFixed;
  if (Has(Node::HoldsExposed) ||
      (Has(Node::MayBeFixed | Node::MayBeOutside) && Has(Node::Written)))
    Inherited |= Node::Exposed;
  // A function whose address is in a device's register is a handler.
  if (Has(Node::MayBeFixed) && Has(Node::Written) && N.Objects.empty())
    Inherited |= Node::Escapes;
  if (Has(Node::Untracked))
    Inherited |= Node::Exposed | Node::AlwaysExposed;
  for (Cell Target : make_second_range(N.Links))
    Graph.addFlags(Target, Inherited);

  // A field that is also used as bits holds addresses.
  for (const Field &F : splitIntoFields(N))
    for (auto [Offset, Target] : N.Links) {
      int64_t Ahead = residue(F.Offset - Offset, N.Stride);
      if (F.HoldsAddress && Ahead >= 0 && Ahead < DL.getPointerSize()) {
        Graph.addFlags(Target, Node::Exposed | Node::Addressed |
                                   Node::MadeFromInteger | Node::MayBeOutside);
        HasAddresses = true;
      }
    }
}

/// The rest is found along links from these, and from the arguments of threads.
void PointsTo::findSharedRoots() {
  auto IsOwn = [](const Value *Site) {
    return core::hasTrait(*Site, core::Trait::ThreadLocal);
  };
  for (Cell Root : Graph.roots()) {
    const Node &N = Graph[Root];
    auto Sites = make_first_range(N.Objects);
    bool IsNamed = any_of(Sites, [&](const Value *Site) {
      return isa<GlobalVariable>(Site) && !core::isReadOnly(*Site) &&
             !IsOwn(Site);
    });
    if (IsNamed || (N.Flags & Node::MayBeOutside) ||
        ((N.Flags & Node::Exposed) && !all_of(Sites, IsOwn)))
      Graph.addFlags(Root, Node::Shared);
  }
}

void PointsTo::propagateFlags() {
  if (HasThreads)
    findSharedRoots();
  for (const GetElementPtrInst *Gep : ObservedOffsets)
    if (Graph[cell(Gep)].Flags & (Node::MayBeNull | Node::MayBeOutside))
      flag(Gep, Node::NullMoves);
  // The distance to an object is as good as its address, given another.
  for (const Instruction *Distance : Distances)
    for (unsigned Position : {0, 1})
      flag(Distance->getOperand(Position),
           HasAddresses ? Node::Exposed | Node::Addressed : 0);

  std::vector<Cell> Roots = Graph.roots();
  bool WritesOutside = any_of(Roots, [&](Cell Root) {
    unsigned Flags = Graph[Root].Flags;
    return (Flags & Node::MayBeOutside) &&
           (Flags & (Node::Written | Node::Overwritten | Node::Freed));
  });
  for (Cell Root : HasOutsideData ? Roots : std::vector<Cell>())
    for (const Value *Site : make_first_range(Graph[Root].Objects))
      if (core::hasTrait(*Site, core::Trait::Exported))
        Graph.addFlags(Root, Node::ReachedByName |
                                 (WritesOutside && !core::isReadOnly(*Site)
                                      ? Node::Exposed
                                      : 0));

  for (unsigned Revision = ~0U;
       std::exchange(Revision, Graph.revision()) != Graph.revision();)
    for (Cell Root : Roots) {
      const Node &N = Graph[Root];
      bool IsClobbered =
          (N.Flags & Node::Exposed) && (RunsOutsideCode || WritesOutside);
      if ((IsClobbered || (N.Flags & Node::Overwritten)) && !isReadOnly(N))
        Graph.addFlags(Root,
                       Node::Replaced | (IsClobbered ? Node::Clobbered : 0));
      if ((N.Flags & Node::HasLongInitialiser) &&
          (N.Flags & (Node::Written | Node::Replaced)))
        Graph.addFlags(Root, Node::Untracked);
      propagateAlongLinks(Root);
    }
}

void PointsTo::findCallbacks() {
  for (Cell Root : Graph.roots()) {
    unsigned Flags = Graph[Root].Flags;
    if (!(Flags & Node::Escapes) &&
        !((Flags & Node::Exposed) && RunsOutsideCode))
      continue;
    for (auto [Site, Start] : std::vector(Graph[Root].Objects)) {
      const auto *F = dyn_cast<Function>(Site);
      if (!F || !Callbacks.insert(F))
        continue;
      reach(*F);
      for (const Argument &Param : F->args())
        flag(&Param, Node::MayBeOutside);
      if (F->getReturnType()->isPointerTy())
        Graph.addFlags(cell(&F->getEntryBlock()),
                       Node::Exposed | Node::AlwaysExposed | Node::Escapes);
    }
  }
}

/// Whether each call has such objects to itself.
static bool isPrivate(const Node &N) {
  return !N.Objects.empty() && !(N.Flags & Node::Exposed) &&
         !(N.Flags & Node::Kept) &&
         all_of(make_first_range(N.Objects), IsaPred<AllocaInst>);
}

/// A callback may be a thread or a signal handler, which runs between any two
/// instructions of the rest. So nothing is known of the memory that it touches.
void PointsTo::untrackSharedMemory() {
  bool WritesOutside = false, FreesOutside = false;
  auto Touch = [&](const Value *V) {
    auto It = Cells.find(V);
    if (It == Cells.end() || !V->getType()->isPointerTy())
      return;
    const Node &N = Graph[It->second];
    // What a callback exposes is exposed for the rest of the program too.
    if (N.Flags & Node::Exposed)
      Graph.addFlags(It->second, Node::AlwaysExposed);
    for (Cell Target : make_second_range(N.Links))
      if (Graph[Target].Flags & Node::Exposed)
        Graph.addFlags(Target, Node::AlwaysExposed);
    FreesOutside |= (N.Flags & Node::MayBeOutside) && (N.Flags & Node::Freed);
    if (!(N.Flags & (Node::Written | Node::Replaced | Node::Freed)) ||
        isPrivate(N))
      return;
    WritesOutside |=
        (N.Flags & Node::MayBeOutside) && (N.Flags & Node::Written);
    Graph.addFlags(It->second, Node::Untracked);
  };
  SetVector<const Function *> Concurrent = Callbacks;
  for (size_t Next = 0; Next < Concurrent.size(); ++Next)
    for (const Instruction &I : instructions(*Concurrent[Next])) {
      if (!ReachableBlocks.contains(I.getParent()))
        continue;
      for_each(I.operand_values(), Touch);
      WritesOutside |= core::is(I, core::Primitive::Foreign) ||
                       core::is(I, core::Primitive::Unknown);
      if (const auto *Call = dyn_cast<CallInst>(&I))
        for (const Function *Callee : Callees.lookup(Call))
          Concurrent.insert(Callee);
    }
  for (Cell Root : Graph.roots()) {
    const Node &N = Graph[Root];
    bool MayBeFreed =
        FreesOutside && any_of(make_first_range(N.Objects), IsaPred<CallInst>);
    if ((N.Flags & Node::Clobbered) && (WritesOutside || MayBeFreed))
      Graph.addFlags(Root, Node::Untracked | (MayBeFreed ? Node::Freed : 0));
  }
}

} // namespace hornbeam
