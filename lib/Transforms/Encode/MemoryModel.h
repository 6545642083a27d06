//===- MemoryModel.h - C's operations on memory -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_MEMORYMODEL_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_MEMORYMODEL_H

#include "Encode/Storage.h"

namespace hornbeam {

/// A pointer with what is known of it statically.
struct Place : Address {
  Pointer At;
};

/// A length in bytes, as Count elements of Size.
struct Length {
  Number Count;
  uint64_t Size;
};

class MemoryModel {
public:
  MemoryModel(const MemoryLayout &Layout, const Signedness &Signs,
              Arithmetic &A, Emitter &E)
      : Cells(Layout, Signs, A, E), Layout(Layout), A(A), E(E) {}

  Storage Cells;

  /// Variables for a pointer into \p R, without values yet.
  Pointer variable(StringRef Name, const Region &R);
  Pointer arbitrary(const Region &R);
  Pointer null() const;

  /// Adds a number of bytes, which is a multiple of the stride unless constant.
  Place advance(const Place &P, int64_t Bytes);
  Place advance(const Place &P, const Number &Count, uint64_t Size);
  Term compare(Comparison Test, const Place &Left, const Place &Right);
  Number distance(const Place &To, const Place &From, unsigned Width);

  /// Requires that \p Bytes bytes from \p P lie in a live object.
  void requireValid(const Place &P, const Number &Bytes);
  Number bytes(uint64_t Count) const;

  Number loadBits(const Place &P, uint64_t Size);
  void storeBits(const Place &P, const Number &Value);
  Pointer loadPointer(const Place &P, const Region &Target);
  void storePointer(const Place &P, const Pointer &Value);

  /// A new object with arbitrary contents.
  Place allocate(const llvm::Value *Site, const Number &Size);
  void release(const Place &P);
  /// Makes the contents of the whole object arbitrary.
  void forget(const Place &P);

  /// \p IsWhole says that the length covers the whole object.
  void fill(const Place &To, const Number &Byte, const Length &L, bool IsWhole);
  /// The ranges may overlap. The analysis gives both the same Address.
  void copy(const Place &To, const Place &From, const Length &L);
  /// Copies as much as fits from one heap object to the start of another.
  void copyObject(const Place &To, const Place &From);

private:
  Number add(const Number &X, const Number &Y);
  Number scale(const Number &N, uint64_t Factor);
  Number offset(const Place &P);
  Number attribute(Column::Kind What, const Place &P);
  /// Whether \p Last is just past its object, and \p First at the start of one.
  Term mayAdjoin(const Place &Last, const Place &First);
  Pointer element(const Pointer &Base, int64_t Elements);
  void approximateAccess(const Region &R);
  Number pattern(const Column &C, const Number &Byte);

  /// Runs \p Body on the pieces of a range, in a loop if there are many. It
  /// gets the pieces of one part, and the elements by which that part is
  /// displaced.
  using PartVisitor = function_ref<void(ArrayRef<Piece>, const Number &)>;
  void forParts(const Place &P, const Length &L, const Term &Backwards,
                PartVisitor Body);
  void forElements(const Place &P, const Number &Count, const Term &Backwards,
                   PartVisitor Body);
  void move(const Place &To, const Place &From, ArrayRef<Piece> Pieces,
            const Number &Shift);

  const MemoryLayout &Layout;
  Arithmetic &A;
  Emitter &E;
};

} // namespace hornbeam

#endif
