//===- Plane.h - Bytes that are reached at symbolic offsets -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_PLANE_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_PLANE_H

#include "Abstract/Memory/Contents.h"

namespace hornbeam::abstract {

/// Some bytes in an object. They are known to be in its bounds.
struct Place {
  Sym Offset;
  /// That of the object.
  Sym Size;
  /// Whether the access surely goes to this one object.
  bool IsSure;

  /// Where an access of \p Bytes can begin; nothing if it cannot fit.
  std::optional<Offsets> starts(const Knowledge &Known, uint64_t Bytes) const;
};

/// The values of an object's bytes, or else the marks on those never written.
/// Besides what each offset holds, it knows about the part that a loop has
/// filled, whose end is a symbol.
class Plane {
public:
  explicit Plane(Contents Bytes = Contents()) : Bytes(std::move(Bytes)) {}

  /// The result is exact, or else plain.
  Contents::Glimpse read(Viewer Eye, const Place &From, unsigned Size) const;
  /// With \p MayFill, it may be a step of a loop that fills an array.
  void write(Viewer Eye, const Place &To, unsigned Size, const Scalar &Value,
             bool MayFill);
  void fill(Viewer Eye, const Place &To, const Sym &Byte, const Sym &Length);
  void copy(Viewer Eye, const Place &To, const Plane &Source, const Place &From,
            const Sym &Length);

  void change(bool OnlyExact,
              llvm::function_ref<Scalar(const Scalar &)> Replace);
  /// Afterwards it shares no symbol with anything.
  void detach(Viewer Eye);
  bool mentions(SlotId Id) const;
  bool isAny() const {
    return !Filled && Bytes.pieces().size() == 1 && !Bytes.pieces()[0].Value;
  }
  static Plane merge(Merger &Rule, const Plane &Left, const Plane &Right,
                     bool IsSingle);

  Contents Bytes;

private:
  /// Each aligned cell of Unit bytes that lies before End has the plain
  /// Element.
  struct Prefix {
    Sym End;
    unsigned Unit;
    Scalar Element;

    /// Zeros are cells of any size.
    std::optional<Prefix> inUnits(unsigned Other) const;
  };
  void updatePrefix(Viewer Eye, const Place &To, unsigned Size,
                    const Scalar &Value, bool MayFill);
  void forgetPrefixFrom(Viewer Eye, const Sym &Offset);

  std::optional<Prefix> Filled;
};

} // namespace hornbeam::abstract

#endif
