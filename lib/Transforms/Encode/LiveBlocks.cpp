//===- LiveBlocks.cpp - Proofs that nothing leaks -------------------------===//

#include "Encode/LiveBlocks.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam {

/// No run can allocate this many bits' worth of blocks.
constexpr unsigned CountWidth = 66;

LiveBlocks::LiveBlocks(const MemoryLayout &Layout, MemoryModel &Memory,
                       Arithmetic &A, Emitter &E)
    : Layout(Layout), Memory(Memory), A(A), E(E) {
  for (const Function *F : Layout.functions())
    for (const Instruction &I : instructions(*F)) {
      if (!core::is(I, core::Primitive::Watch) ||
          !Layout.canRun(*I.getParent()))
        continue;
      const void *Group = groupOf(*I.getOperand(1));
      Watched.emplace_back(core::propertyOf(cast<CallInst>(I)), Group);
      if (!Counts.contains(Group))
        Counts.emplace(Group, A.fromCanonical(Memory.Cells.global(
                                                  "live.blocks",
                                                  A.constant(0, CountWidth).T),
                                              CountWidth, true));
    }
}

const void *LiveBlocks::groupOf(const Value &Site) const {
  const MemoryObject &Block = Layout.objectOf(&Site);
  if (Block.IsUnique)
    return &Block;
  return &Layout.addressOf(&Site).In->whole();
}

void LiveBlocks::change(const void *Group, int By, const Term &Condition) {
  auto Found = Counts.find(Group);
  if (Found == Counts.end())
    return;
  const Number &Count = Found->second;
  Number Next =
      A.exact(Instruction::Add, Count, A.constant(By, CountWidth), true).Value;
  E.assign(Count.T, choice(Condition, Next.T, Count.T));
}

void LiveBlocks::noteAllocation(const CallInst &Site) {
  change(groupOf(Site), 1, boolean(true));
}

void LiveBlocks::noteEnd(const Place &P) {
  const Region &Whole = P.In->whole();
  for (const auto &[Owner, IsChosen] :
       Counts.empty() ? std::vector<Storage::Candidate>()
                      : Memory.Cells.candidates(Whole, P.At.Object)) {
    // Only `free` ends what is not evidently a local, and only blocks.
    if (Owner)
      change(Owner, -1, IsChosen);
    else
      change(&Whole, -1, IsChosen);
  }
}

void LiveBlocks::audit() {
  // The blocks of a callback or a thread are not counted in step with the rest.
  bool IsCounted = Layout.callbacks().empty() && !E.Source.HasThreads;
  for (auto [Id, Group] : Watched) {
    Term MayBeLost =
        IsCounted ? negation(A.isZero(Counts.at(Group))) : boolean(true);
    E.note(Event::Kind::Unmodelled, "whether something still points to a block",
           MayBeLost);
    E.reach({Id, false}, MayBeLost);
  }
}

} // namespace hornbeam
