//===- Summary.h - The result of a call, for other calls to use -*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_SUMMARY_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_SUMMARY_H

#include "Abstract/Findings.h"
#include "Abstract/Lengths.h"

namespace hornbeam::abstract {

/// What a function does from any state whose arguments, and whose blocks that
/// it touches, have no values but these. All of them are plain, so the analysis
/// behind it has used no relation of the caller's but its Rooms.
class Summary : public Backdrop {
public:
  Summary(llvm::ArrayRef<Scalar> Args, Viewer Eye);

  /// While it is being made, it takes each block from the caller.
  const Block *find(SlotId Id) override;

  /// Whether the arguments lead to the same objects as its own.
  bool resembles(llvm::ArrayRef<Scalar> Others, Viewer Eye) const;
  bool covers(llvm::ArrayRef<Scalar> Others, const Memory &Actual,
              Viewer Eye) const;
  /// From the next start on, it covers that call too.
  void admit(llvm::ArrayRef<Scalar> Others, const Memory &Actual, Viewer Eye,
             unsigned Patience);
  /// Whether it has admitted a call since its last start.
  bool hasGrown() const { return Next.has_value(); }

  void start(const Memory &From, Viewer Eye);
  void stop() { Caller.reset(); }
  bool isRunning() const { return Caller.has_value(); }
  llvm::ArrayRef<Scalar> arguments() const { return Own.Args; }
  llvm::ArrayRef<Room> rooms() const { return Own.Rooms; }
  /// Whether some caller has an object in that slot.
  bool expects(SlotId Id) const;
  size_t footprint() const { return Own.Blocks.size(); }

  struct Exit {
    /// It has the result in its frame, and the blocks that have changed.
    State Plain;
    std::vector<Consumption> Consumptions;
  };
  std::vector<Exit> Exits;
  Findings Found;
  /// Whether those two are up to date.
  bool IsComplete = false;
  /// Whether they may rest on a summary that was still being made.
  bool IsTentative = false;
  /// The revision of the exposed objects, if it depends on them.
  std::optional<unsigned> Revision;
  /// The footprint when a recursive call first used it, since its start.
  std::optional<size_t> UsedAt;

private:
  struct Precondition {
    std::vector<Scalar> Args;
    std::vector<Room> Rooms;
    /// Nothing for a slot that must be empty.
    std::map<SlotId, std::optional<Block>> Blocks;
  };
  Precondition Own;
  std::optional<Precondition> Next;
  std::optional<std::pair<Memory, Viewer>> Caller;
};

} // namespace hornbeam::abstract

#endif
