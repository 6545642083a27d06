//===- Contents.h - The bytes of an object ----------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_CONTENTS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_CONTENTS_H

#include "Abstract/Memory/Scalar.h"

namespace hornbeam::abstract {

/// The offsets from First to Last, in steps of Stride.
struct Offsets {
  uint64_t First, Last, Stride;
};

/// A list of pieces that covers all offsets. Copies share it.
class Contents {
public:
  /// No access goes as far.
  static constexpr uint64_t Extent = (uint64_t(1) << 63) + (uint64_t(1) << 32);

  /// Cells of Unit bytes, each of which holds Value; or else known bytes.
  struct Piece {
    uint64_t Begin, End;
    /// Zero if the value is empty or invalid, and so has no size.
    unsigned Unit = 0;
    /// Only a single cell can be.
    bool IsExact = false;
    Scalar Value;
    const char *Bytes = nullptr;
  };

  /// Each byte is \p Each: empty, invalid, or a plain number.
  explicit Contents(const Scalar &Each = {});
  explicit Contents(std::vector<Piece> All)
      : Own(new Store{{}, std::move(All)}) {}

  /// What a read at some offset finds.
  struct Glimpse {
    Scalar Value;
    bool IsExact;
    /// The reads that follow it without a gap find the same, up to here.
    uint64_t End;
    /// Whether those in between do too.
    bool IsUniform = false;
    /// Whether it takes a part of some cell, or several cells.
    bool IsAssembled = false;
  };
  Glimpse view(Viewer Eye, uint64_t At, unsigned Size) const;
  /// A plain scalar for a read at any of \p Places.
  Scalar readAny(Viewer Eye, Offsets Places, unsigned Size) const;
  /// The first byte from \p Start on that is surely zero, if it is near.
  std::optional<uint64_t> findZero(uint64_t Start) const;
  const Piece &pieceAt(uint64_t At) const { return pieces()[indexOf(At)]; }
  llvm::ArrayRef<Piece> pieces() const { return Own->Pieces; }
  void exposeAll(Viewer Eye, uint64_t Begin, uint64_t End) const;
  bool isSharedWith(const Contents &Other) const { return Own == Other.Own; }

  // Writes.cpp.
  void write(Viewer Eye, const Piece &New);
  /// The plain \p Value may be written at any of \p Places.
  void writeAny(Viewer Eye, Offsets Places, unsigned Size, const Scalar &Value);
  void copy(Viewer Eye, uint64_t At, Contents Source, uint64_t From,
            uint64_t Length);
  /// Replaces each value, or only each exact one that is not constant.
  void change(bool OnlyExact,
              llvm::function_ref<Scalar(const Scalar &)> Replace);
  /// Makes each value plain.
  void detach(Viewer Eye);
  /// With \p IsSingle, exact cells stay exact.
  static Contents merge(Merger &Rule, const Contents &Left,
                        const Contents &Right, bool IsSingle);

private:
  struct Store : Counted<Store> {
    std::vector<Piece> Pieces;
  };

  size_t indexOf(uint64_t At) const;
  Scalar assemble(Viewer Eye, uint64_t At, unsigned Size) const;
  /// Makes a piece begin there, and gives its index.
  size_t cutAt(Viewer Eye, uint64_t At);
  void replace(Viewer Eye, llvm::ArrayRef<Piece> New);
  void coarsen(Viewer Eye);

  Ref<Store> Own;
};

/// \p Count cells of \p Unit bytes.
Contents::Piece cellsOf(const Scalar &Value, uint64_t Begin, unsigned Unit,
                        uint64_t Count, bool IsExact);

} // namespace hornbeam::abstract

#endif
