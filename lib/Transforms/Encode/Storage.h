//===- Storage.h - The variables that hold memory ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_STORAGE_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_STORAGE_H

#include "Encode/Arithmetic.h"
#include "Encode/Signedness.h"

namespace hornbeam {

struct Pointer {
  static constexpr unsigned ObjectWidth = 66;
  /// An object's number. Without an object, it is the address, negated.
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
    /// Which bits of a field are marked as never written.
    Unwritten,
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
  /// The same, and its marks if the program has any.
  llvm::SmallVector<Column, 2> columnsAndMarks(const Region &R,
                                               const Field &F) const;
  const bool HasMarks;
  unsigned width(const Column &C) const;

  /// These take a pointer to one of the region's objects.
  Number read(const Column &C, const Pointer &At);
  void write(const Column &C, const Pointer &At, const Number &Value);
  /// Sets all elements to \p Value, or to arbitrary values.
  void reset(const Column &C, const Number &Object,
             const std::optional<Number> &Value);

  /// Makes them arbitrary in every object in which code outside can change
  /// them.
  void resetAll(const Column &C, const Term &Condition);

  /// The elements [Low, High) of one object.
  struct Range {
    Number Object, Low, High;
  };
  /// Each element gets that of \p From whose index is greater by its Index.
  void copy(const Column &C, const Range &To, const Column &Source,
            const Pointer &From);
  void fill(const Column &C, const Range &To, const Number &Value);
  /// Whether those two would need an array, and so not be exact.
  bool isArray(const Column &C, const Number &Object);

  /// An object that a pointer may point into; null for all those not unique.
  struct Candidate {
    const MemoryObject *Owner;
    Term IsChosen;
  };
  std::vector<Candidate> candidates(const Region &R, const Number &Object);
  /// Whether \p Object numbers one of the region's objects.
  Term contains(const Region &R, const Number &Object);
  /// A number that no other object of \p R has had.
  Number newObject(const Region &R);
  Pointer pointerTo(const llvm::GlobalObject &Global, int64_t Offset = 0) const;
  /// A variable of the whole program, with a first value.
  Term global(const std::string &Name, const Term &Initial);

  /// Gives their first values to all variables created so far.
  void initialise();

private:
  struct Row {
    /// One per element from First on, or else one array.
    Terms Cells;
    int64_t First = 0;
    bool IsArray = false, IsConstant = false;
    /// In place of a constant array that is too long for a term.
    std::map<int64_t, Term> LongTable;
    /// How many elements lie in the object, if that is known.
    int64_t Count = 0;
  };

  const Row &row(const Column &C, const MemoryObject *Owner);
  Row shape(const Column &C, const MemoryObject *Owner) const;
  Term arbitraryCell(const Column &C, const std::string &Name, bool IsArray);

  // Ranges.cpp.
  /// The elements of \p Object as one array.
  Term asArray(const Column &C, const Number &Object);
  void blend(const Column &C, const Range &To,
             function_ref<Number(const Number &)> Element,
             function_ref<std::pair<Term, Term>()> ArrayAndShift);

  // Initialisers.cpp.
  /// The elements that are not zero.
  std::map<int64_t, Term> initialElements(const Column &C,
                                          const MemoryObject &Owner);
  Terms initialCells(const Column &C, const MemoryObject &Owner, Row &R);
  Term readLongTable(const Column &C, const Row &R, const Number &Index);

  std::optional<int64_t> fixedAttribute(const Column &C,
                                        const MemoryObject *Owner) const;
  z3::sort rowSort(const Column &C, bool IsArray) const;
  bool isSigned(const Column &C) const;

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
