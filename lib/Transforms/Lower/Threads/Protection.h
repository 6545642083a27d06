//===- Protection.h - What orders the accesses of threads ------*- C++ -*-===//
//
// A forward analysis of each thread, with a summary for each function and each
// state in which it is called. It finds the locks that are surely held, and the
// threads that surely do not run.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_PROTECTION_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_PROTECTION_H

#include "Lower/Threads/Steps.h"
#include "Memory/Multiplicity.h"
#include "llvm/ADT/BitVector.h"
#include <list>

namespace hornbeam::lowering {

/// Bytes that an instruction may access.
struct Extent {
  /// Nothing for code outside, which may access all that is exposed.
  std::optional<Cell> Start;
  /// Nothing for the whole object.
  std::optional<uint64_t> Bytes;
};

/// What holds on every path to an instruction.
struct Guarantees {
  /// By lock, and by thread.
  llvm::BitVector Held, NotStarted, Ended;
  /// The range of the number of sections that it is in.
  unsigned LeastDepth = 0, MostDepth = 0;
  /// The `begin_step` of the step that it is in.
  const llvm::CallInst *Step = nullptr;

  /// Keeps what \p Other has too. Returns whether that is less.
  bool meet(const Guarantees &Other);
  bool operator==(const Guarantees &) const = default;
};

class Protection {
public:
  /// If \p HandlersAreAtomic, an interrupt's handler is a section.
  Protection(const core::Program &P, bool HandlersAreAtomic);

  /// The threads that one `spawn` makes. The first is the main thread.
  struct Thread {
    const llvm::CallInst *Site;
    const llvm::Function *Root;
    bool IsPool;
    /// For each instruction that it can run.
    llvm::MapVector<const llvm::Instruction *, Guarantees> At;
    /// The threads that it starts, itself or through others.
    llvm::BitVector Descendants;
  };
  std::vector<Thread> Threads;
  PointsTo Pointers;
  /// The first word of each lock that is one object, at one offset.
  std::vector<Extent> Locks;

  /// The position in Locks of the lock of a `begin_step`, if it has one.
  std::optional<unsigned> lockOf(const llvm::CallInst *Step) const;
  Extent extentOf(const llvm::Value &Pointer, std::optional<uint64_t> Bytes);
  /// What \p I reads, or with \p Writes what it writes.
  llvm::SmallVector<Extent, 1> extentsOf(const llvm::Instruction &I,
                                         bool Writes);
  bool mayOverlap(const Extent &A, const Extent &B);
  /// Whether \p Bytes are the same in each execution.
  bool isFixed(const Extent &Bytes);

private:
  void findThreads();
  void findLocks();
  /// The thread whose number \p Number evidently is.
  std::optional<unsigned> threadNamedBy(const llvm::Value &Number);
  /// A thread that has ended wherever \p Condition is true.
  std::optional<unsigned> threadJoinedIf(const llvm::Value &Condition);

  /// What holds after the call; nothing if it never returns.
  std::optional<Guarantees> analyse(const llvm::Function &F,
                                    const Guarantees &Entry);
  bool analyseCall(const llvm::CallInst &Call, Guarantees &Now);
  void analyseStep(const llvm::Instruction &I, Guarantees &Now);
  void cross(SectionEdge Edge, Guarantees &Now) const;

  const bool HandlersAreAtomic;
  Multiplicity Runs;
  llvm::DenseMap<const llvm::Value *, unsigned> ThreadAt, LockAt;
  llvm::DenseMap<const llvm::Value *, std::optional<unsigned>> Named;

  struct Summary {
    Guarantees Entry;
    std::optional<Guarantees> Exit;
  };
  /// These are for the thread that is being analysed.
  Thread *Current = nullptr;
  std::map<const llvm::Function *, std::list<Summary>> Summaries;
  bool HasSections = false;
};

} // namespace hornbeam::lowering

#endif
