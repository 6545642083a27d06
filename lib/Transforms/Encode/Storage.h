//===- Storage.h - The variables that hold memory ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_STORAGE_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_STORAGE_H

#include "Encode/Arithmetic.h"
#include "Encode/Signedness.h"

namespace hornbeam {

struct Pointer {
  static constexpr unsigned ObjectWidth = 64;
  Number Object;
  /// The element; always 0 in a region with no stride.
  Number Index;
};

/// One number per element of each object in a region, or one per object.
struct Column {
  enum class Kind : uint8_t {
    /// A field's value. A pointer has two parts.
    Bits,
    TargetObject,
    TargetIndex,
    /// An object's first byte and the byte past its last, in region offsets.
    Start,
    End,
    IsAlive,
    IsHeap
  };
  const Region *In;
  /// Null for the last four kinds.
  const Field *Of;
  Kind What;

  auto operator<=>(const Column &) const = default;
};

/// A unique object has variables of its own: one per element if it is small,
/// and otherwise an array. The other objects of a region share an array over
/// their numbers. What never changes is a constant, and needs no variable.
class Storage {
public:
  Storage(const MemoryLayout &Layout, const Signedness &Signs, Arithmetic &A,
          Emitter &E);

  /// Wide enough that no address computation of a defined execution wraps.
  const unsigned IndexWidth, OffsetWidth;

  /// The columns of a field.
  llvm::SmallVector<Column, 2> columns(const Region &R, const Field &F) const;
  unsigned width(const Column &C) const;

  /// These take a pointer to one of the region's objects.
  Number read(const Column &C, const Pointer &At);
  void write(const Column &C, const Pointer &At, const Number &Value);
  /// Sets all elements to \p Value, or to arbitrary values.
  void reset(const Column &C, const Number &Object,
             const std::optional<Number> &Value);

  /// Whether \p Object numbers one of the region's objects.
  Term contains(const Region &R, const Number &Object);
  /// A number that no other object of \p R has had.
  Number newObject(const Region &R);
  Pointer pointerTo(const llvm::Constant *C) const;

  /// Gives their first values to all variables created so far.
  void initialise();

private:
  struct Row {
    /// One per element from First on, or else one array.
    Terms Cells;
    int64_t First = 0;
    bool IsArray = false, IsConstant = false;
  };
  /// An object that a pointer may point into; null for all those not unique.
  struct Candidate {
    const MemoryObject *Owner;
    Term IsChosen;
  };

  std::vector<Candidate> candidates(const Region &R, const Number &Object);
  const Row &row(const Column &C, const MemoryObject *Owner);
  Row shape(const Column &C, const MemoryObject *Owner) const;
  Terms initialCells(const Column &C, const MemoryObject &Owner, const Row &R);
  std::optional<int64_t> fixedAttribute(const Column &C,
                                        const MemoryObject *Owner) const;
  z3::sort rowSort(const Column &C, bool IsArray) const;
  bool isSigned(const Column &C) const;
  Term global(const std::string &Name, const z3::sort &Sort);

  const MemoryLayout &Layout;
  const Signedness &Signs;
  Arithmetic &A;
  Emitter &E;
  std::map<std::pair<Column, const MemoryObject *>, Row> Rows;
  std::map<const Region *, Term> Counters;
  Terms Initialised, InitialValues;
};

} // namespace hornbeam

#endif
