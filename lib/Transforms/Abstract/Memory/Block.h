//===- Block.h - What a state knows of the objects in one slot --*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_BLOCK_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_BLOCK_H

#include "Abstract/Memory/Plane.h"

namespace hornbeam::abstract {

class Block {
public:
  /// A new object, which is uninitialised.
  explicit Block(bool HasMarks);
  /// A global, as the program starts.
  Block(const llvm::GlobalObject &Global, Objects &Table);

  /// What a load gives. It is plain unless IsExact.
  Contents::Glimpse read(Viewer Eye, const Place &From, unsigned Size) const;
  /// Empty unless a cell with one value begins there.
  Scalar exactCellAt(uint64_t Offset) const;
  /// The number in a block of only one cell, if it is that.
  Sym wholeValue(Viewer Eye, const Symbol &Size) const;
  /// Lets later loads from the same place give the exact \p Value.
  void remember(Viewer Eye, const Place &At, unsigned Size, const Scalar &Value,
                const Contents::Glimpse &Found);
  /// The offset of a zero byte that is not before \p From; null if none is
  /// known.
  Sym findTerminator(Viewer Eye, const Place &From) const;

  struct Hints {
    bool MayFill, MayBeText;
  };
  void write(Viewer Eye, const Place &To, unsigned Size, const Scalar &Value,
             Hints Use);
  void fill(Viewer Eye, const Place &To, const Sym &Byte, const Sym &Length);
  void copy(Viewer Eye, const Place &To, const Block &Source, const Place &From,
            const Sym &Length);
  /// Each byte gets \p Each, and each mark \p Mark: see Contents.
  void replace(const Scalar &Each, const Scalar &Mark);

  void change(bool OnlyExact,
              llvm::function_ref<Scalar(const Scalar &)> Replace);
  /// Afterwards it shares no symbol with anything.
  void detach(Viewer Eye);
  bool mentions(SlotId Id) const;
  /// Whether nothing is left that a write could make false.
  bool isClobbered() const;
  static Block merge(Merger &Rule, const Block &Left, const Block &Right);
  /// A block for the objects of both.
  static Block pool(Viewer Eye, Block First, Block Second);

  /// Present if the program asks which bits were never written.
  std::optional<Plane> Marks;
  /// Whether it stands for one object, so that a write can replace a value.
  bool IsSingle = true;
  bool MayBeAlive = true, MayBeDead = false;
  /// Whether it may differ from the block in the Backdrop.
  bool IsChanged = false;

private:
  /// Drops what a write of these bytes may make false.
  void forget(Viewer Eye, const Place &To, const Sym &Length, bool WritesZeros);
  llvm::SmallVector<Sym> findZeros(Viewer Eye, const Place &From) const;

  Plane Values;
  /// The offset of a zero byte, if one has been stored.
  Sym Terminator;
  /// Whether the last byte of each object is zero, whatever its size.
  bool EndsWithZero = false;
  /// The last few accesses whose values have no cell of their own.
  struct Access {
    Sym Offset;
    unsigned Size;
    Scalar Value;

    bool operator==(const Access &) const = default;
  };
  llvm::SmallVector<Access, 0> Recent;
};

} // namespace hornbeam::abstract

#endif
