//===- MemoryModel.h - Core's operations on memory --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_MEMORYMODEL_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_MEMORYMODEL_H

#include "Encode/Storage.h"

namespace hornbeam {

/// A pointer with what is known of it statically.
struct Place : Address {
  Pointer At;
};

/// A length in bytes. Unless it has wrapped, it is Count elements of Size.
struct Length {
  Number Bytes, Count;
  uint64_t Size;
  /// Whether it is a constant of Core, so that no field runs across its end.
  bool IsFixed;
};

class MemoryModel {
public:
  MemoryModel(const MemoryLayout &Layout, const Signedness &Signs,
              Arithmetic &A, Emitter &E);

  Storage Cells;
  /// That of an address.
  const unsigned WordWidth;

  // Objects and accesses: MemoryModel.cpp.
  /// Variables for a pointer into \p R, without values yet.
  Pointer variable(StringRef Name, const Region &R);
  Pointer arbitrary(const Region &R);
  Pointer null() const;

  /// Adds Count times Scale bytes. \p To is the address of the result. Null
  /// moves too only if \p MovesNull.
  Pointer advance(const Place &P, Address To, const Number &Count,
                  uint64_t Scale, bool MovesNull);

  Term isNull(const Place &P);
  Term isOutside(const Place &P);
  Term isVolatile(const Place &P);
  Term isCode(const Place &P);
  Term isLive(const Place &P);
  Term inBounds(const Place &P, const Number &Bytes);
  Term isWritable(const Place &P);
  Term canFree(const Place &P);
  Number size(const Place &P);
  Number offsetInObject(const Place &P);

  /// These four need a pointer to one of the region's objects.
  Number loadBits(const Place &P, uint64_t Size);
  void storeBits(const Place &P, const Number &Value);
  Pointer loadPointer(const Place &P, Address Target);
  void storePointer(const Place &P, const Place &Value);

  /// A new object with arbitrary contents.
  Place allocate(const llvm::Value *Site, const Number &Size);
  void end(const Place &P);
  /// Makes the contents of the whole object arbitrary.
  void forget(const Place &P, bool KeepsPointers = false);
  /// Stores the addresses that globals start with as bits.
  void storeInitialAddresses();

  // Marks.cpp: the bits that were never written.
  Number unwritten(const Place &P, uint64_t Size);
  void markUnwritten(const Place &P, const Number &Bits);
  /// For the whole object. Without \p IsUnwritten, any bits may be.
  void markAll(const Place &P, std::optional<bool> IsUnwritten);

  // Addresses.cpp.
  Number address(const Place &P);
  /// The pointer with this address.
  Pointer pointerAt(const Number &Bits, Address In);
  Pointer bareAddress(const Number &Bits);
  Term compare(Comparison Test, const Place &Left, const Place &Right);
  Term isSameObject(const Place &Left, const Place &Right);
  Number distance(const Place &To, const Place &From);

  // MemoryBlocks.cpp. These need pointers to objects too.
  /// \p IsWhole says that the length covers the whole object.
  void fill(const Place &To, const Number &Byte, const Length &L, bool IsWhole);
  /// The ranges may overlap.
  void copy(const Place &To, const Place &From, const Length &L);

  // Outside.cpp.
  /// Runs \p Inside for a pointer to an object, and \p Outside for any other.
  void dispatch(const Place &P, function_ref<void()> Inside,
                function_ref<void()> Outside);
  Pointer anyOutside();
  Number loadOutside(const Place &P, uint64_t Size);
  /// Without \p Value, it may write any bytes.
  void storeOutside(const Place &P, const std::optional<Number> &Value);
  void expose(const Region &R, bool OnlyContents = false);
  void overwrite(const Place &P);
  /// Code outside runs. If \p MayFree, it may also end what is exposed.
  void runOutside(const std::string &Construct, bool MayFree);

private:
  Number add(const Number &X, const Number &Y);
  Number scale(const Number &N, int64_t Factor);
  Number bytes(int64_t Count) const;
  Number offset(const Place &P);
  Number attribute(Column::Kind What, const Place &P);
  Pointer element(const Pointer &Base, int64_t Elements);
  Term hasNoObject(const Place &P);
  /// Whether it is an uninitialised pointer that a harness may look at. It can
  /// have any address.
  Term isStray(const Place &P);
  /// \p Condition for an object; for a pointer outside, whatever a check lacks.
  Number unlessOutside(const Place &P, const Number &Bytes);
  Term unlessOutside(const Place &P, PropertyKind Kind, const Term &Condition);
  Term pointsTo(const Place &P, function_ref<bool(const MemoryObject &)> Test);
  /// The same place, in a member array of its region.
  Place inMember(const Place &P, const Region &Member);
  /// Tests the guess that a pointer into a member array stays in it.
  void requireInMember(const Place &P, const Number &Bytes);
  /// Where the bytes at \p P are kept.
  Place resolve(const Place &P, uint64_t Size);

  // Addresses.cpp.
  struct Extent {
    Number Base, Size;
    Term IsAlive;
  };
  /// \p Owner is null for an object that is not unique.
  Extent extentOf(const Region &R, const MemoryObject *Owner,
                  const Number &Object);
  Extent locate(const Region &R, const MemoryObject *Owner,
                const Number &Object, const Term &Guard);
  Term baseVariable(const Region &R, const MemoryObject *Owner);
  Number bareBits(const Place &P);
  /// \p InOneObject, or else what \p Compute makes of the two addresses.
  Number
  byAddresses(const Place &Left, const Place &Right, const Number &InOneObject,
              function_ref<Number(const Number &, const Number &)> Compute);
  /// Whether two pointers into different objects may still be equal.
  Term mayCoincide(const Place &Left, const Place &Right);
  Term isEqual(const Place &Left, const Place &Right);

  // MemoryBlocks.cpp.
  Number pattern(const Column &C, const Number &Byte);
  /// What a block operation does to one field of \p To.
  struct Span {
    const Field *Of;
    /// From the block's start to the field's first byte in it.
    int64_t Distance;
    Storage::Range Elements;
    /// Whether it is just the element Low.
    bool IsSingle = false;
  };
  using SpanVisitor = function_ref<void(const Place &, ArrayRef<Span>)>;
  void forSpans(const Place &To, const Length &L, SpanVisitor Visit);
  std::optional<Span> spanOf(const Place &To, const Field &F, const Length &L);
  void forElements(const Storage::Range &Elements, const Term &Backwards,
                   function_ref<void(const Number &)> Body);
  void copySpans(const Place &To, const Place &From, ArrayRef<Span> Spans);

  // Outside.cpp.
  Term isExposed(const Region &R);
  /// The interpreter lets a function without a body leave pointers as they are.
  bool keepsPointers() const { return E.Mode.Paths == Coverage::ModelledOnly; }
  void resetRegion(const Region &Whole, const Term &Condition);
  Term outsideIndex(const Place &P, uint64_t Position);
  /// Before a store or a free through a pointer from outside.
  void exposeExported();
  void clobberExposed(const std::string &Construct);
  /// A store to an exposed object may be one to memory outside.
  void noteStore(const Region &R);
  /// Null unless the encoding keeps the bytes of memory outside.
  Term outsideBytes();

  const MemoryLayout &Layout;
  Arithmetic &A;
  Emitter &E;
  std::map<const Region *, Term> ExposedFlags;
  /// By object, or else by region: an address divided by its alignment.
  std::map<const void *, Term> Bases;
  Term OutsideBytes;
};

} // namespace hornbeam

#endif
