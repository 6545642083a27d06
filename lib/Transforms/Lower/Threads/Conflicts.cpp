//===- Conflicts.cpp - The accesses that nothing orders -------------------===//

#include "Lower/Threads/Conflicts.h"

using namespace llvm;

namespace hornbeam::lowering {

static std::vector<SharedAccess> listAccesses(Protection &Facts) {
  std::vector<SharedAccess> All;
  for (auto [Position, Each] : enumerate(Facts.Threads))
    for (const auto &[I, Given] : Each.At)
      for (bool Writes : {false, true})
        for (const Extent &Bytes : Facts.extentsOf(*I, Writes))
          if (!Bytes.Start ||
              (Facts.Pointers.Graph[*Bytes.Start].Flags & Node::Shared))
            All.push_back(
                {I, static_cast<unsigned>(Position), &Given, Bytes, Writes});
  return All;
}

static bool mayRunAt(unsigned Thread, const SharedAccess &Other) {
  return !Other.Given->NotStarted.test(Thread) &&
         !Other.Given->Ended.test(Thread);
}

/// Visits each pair that conflicts, were it not for locks, in both orders.
static void forEachContention(
    Protection &Facts, MutableArrayRef<SharedAccess> All,
    function_ref<void(SharedAccess &, const SharedAccess &)> Visit) {
  // All that code outside can reach is one group.
  constexpr unsigned Outside = ~0U;
  std::map<unsigned, std::vector<SharedAccess *>> Groups;
  for (SharedAccess &A : All) {
    bool IsReachable =
        !A.Bytes.Start ||
        (Facts.Pointers.Graph[*A.Bytes.Start].Flags &
         (Node::MayBeOutside | Node::Exposed | Node::HoldsExposed));
    Groups[IsReachable ? Outside : A.Bytes.Start->Node].push_back(&A);
  }
  for (ArrayRef<SharedAccess *> Group : make_second_range(Groups))
    for (SharedAccess *A : Group)
      for (const SharedAccess *B : Group)
        if ((A->Writes || B->Writes) &&
            (A->Thread != B->Thread || Facts.Threads[A->Thread].IsPool) &&
            mayRunAt(A->Thread, *B) && mayRunAt(B->Thread, *A) &&
            Facts.mayOverlap(A->Bytes, B->Bytes))
          Visit(*A, *B);
}

Conflicts::Conflicts(Protection &Facts)
    : Accesses(listAccesses(Facts)), IsDisciplined(Facts.Locks.size(), true) {
  for (const Protection::Thread &Each : Facts.Threads)
    for (const auto &[I, Given] : Each.At)
      if (std::optional<unsigned> Lock = Facts.lockOf(dyn_cast<CallInst>(I));
          Lock && kindOf<StepRole>(*I) == StepRole::Releases &&
          !Given.Held.test(*Lock))
        IsDisciplined.reset(*Lock);
  forEachContention(
      Facts, Accesses, [&](SharedAccess &A, const SharedAccess &B) {
        A.IsContended = true;
        if (std::optional<unsigned> Lock = Facts.lockOf(A.Given->Step);
            Lock && Lock != Facts.lockOf(B.Given->Step))
          IsDisciplined.reset(*Lock);
      });

  constexpr size_t MaxRivals = 48;
  forEachContention(
      Facts, Accesses, [&](SharedAccess &A, const SharedAccess &B) {
        for (unsigned Lock : A.Given->Held.set_bits())
          if (B.Given->Held.test(Lock) && IsDisciplined.test(Lock))
            return;
        if (A.Rivals.size() < MaxRivals)
          A.Rivals.push_back(&B);
        else
          A.HasFurtherRivals = true;
      });
}

} // namespace hornbeam::lowering
