//===- Landmarks.h - Where loop variables are likely to stop ----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_LANDMARKS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_LANDMARKS_H

#include "Abstract/Values/Knowledge.h"
#include <map>

namespace hornbeam::abstract {

/// The track of the symbol, or of the newest atom of its form that has one.
unsigned trackOf(const Symbol &Value);

/// Each variable of a running loop has a track, which its symbols carry from
/// round to round. The tests of those symbols give the thresholds for widening,
/// and the limits that inequalities should mention. All of it is only advice.
class Landmarks {
public:
  /// The first value for which a test turns out otherwise, on the way up and on
  /// the way down.
  struct Limit {
    Linear Upward, Downward;

    bool operator==(const Limit &) const = default;
  };
  struct Track {
    /// That of the value which it has on entry to the loop.
    unsigned Outer = 0;
    unsigned Growths = 0;
    llvm::SmallVector<Int> UpwardStops, DownwardStops;
    llvm::SmallVector<Limit, 0> Limits;
  };

  /// A loop's tracks are those added since it began.
  unsigned size() const { return Tracks.size(); }
  unsigned add(unsigned Outer);
  Track &operator[](unsigned Id) { return Tracks[Id]; }
  void dropFrom(unsigned First);

  void noteTest(const Knowledge &Known, llvm::CmpInst::Predicate Test,
                const Sym &Left, const Sym &Right);
  llvm::ArrayRef<Limit> limitsOf(const Symbol &Value) const;

  /// An inequality that an iteration has broken will probably go on drifting.
  void noteFailure(const Linear &Fact);
  bool hasFailed(const Linear &Fact) const;

private:
  /// The factors of a sum, each with its track or else its negated symbol. The
  /// newest track comes first.
  using Shape = std::vector<std::pair<int64_t, int64_t>>;
  static Shape shapeOf(const Linear &Fact);
  void noteGap(const Knowledge &Known, llvm::CmpInst::Predicate Test,
               const Linear &Gap);

  /// Zero is no track.
  std::vector<Track> Tracks{1};
  std::map<Shape, unsigned> Failures;
};

} // namespace hornbeam::abstract

#endif
