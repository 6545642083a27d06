//===- AddressSpace.h - Objects, and their addresses ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_ADDRESSSPACE_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_ADDRESSSPACE_H

#include "Execute/Symbolic/Paths.h"
#include "Execute/Symbolic/Scalar.h"
#include "Execute/Symbolic/Script.h"
#include "llvm/ADT/SetVector.h"

namespace llvm {
class GlobalObject;
class Value;
} // namespace llvm

namespace hornbeam::symbolic {

/// What is true of an object on all paths.
struct Object {
  const llvm::Value *Site = nullptr;
  Expr Size;
  const Path *Born = nullptr;
  /// Null until the program looks at its address.
  Expr Base;

  struct Ending {
    const Path *Where;
    Expr When;
    /// The first object that was made after it.
    ObjectId Before;
  };
  llvm::SmallVector<Ending, 1> Endings;
  /// Each object that it has ever held a pointer to.
  llvm::SmallSetVector<ObjectId, 2> Pointees;

  bool isGlobal() const;
  bool isHeap() const;
};

/// Most programs never look at an address, so it and the facts about it reach
/// the solver only when one does.
class AddressSpace {
public:
  AddressSpace(unsigned WordWidth, const Path *Root, Script &Out)
      : WordWidth(WordWidth), Root(Root), Out(Out), Objects(FirstObject) {}

  ObjectId add(const llvm::Value &Site, Expr Size, const Path *Born);
  ObjectId idOf(const llvm::GlobalObject &Global);
  Object &operator[](ObjectId Id) { return Objects[Id]; }
  void noteEnd(ObjectId Id, const Path *Where, Expr When);
  Expr word(int64_t Value) const { return constant(Value, WordWidth); }

  Expr addressOf(const Target &Place);
  Expr addressOf(const Pointer &P);
  Pointer pointerAt(Expr Address);
  Expr isNull(const Target &Place) const;
  /// Whether no other live object can have the address of \p Place.
  Expr isInside(const Target &Place);

  /// Code outside may now reach what \p P leads to. That is not undone on any
  /// other path, which can only make proofs fail.
  void expose(const Pointer &P);
  void notePointees(ObjectId Holder, const Pointer &Stored);
  /// What these may hold pointers to.
  std::vector<ObjectId> pointeesOf(llvm::ArrayRef<ObjectId> Holders);
  /// These, and all that their pointers may lead to.
  std::vector<ObjectId> reachableFrom(llvm::ArrayRef<ObjectId> Roots);
  llvm::SmallSetVector<ObjectId, 8> Exposed;
  /// Code outside may look into these at any time.
  llvm::SmallSetVector<ObjectId, 8> Escaped;

  const unsigned WordWidth;

private:
  Expr baseOf(ObjectId Id);
  /// Its size, except that even an empty block has an address of its own.
  Expr extentOf(ObjectId Id);
  void keepApart(ObjectId Older, ObjectId Newer);
  const llvm::SmallVector<ObjectId, 1> &basesIn(Expr E);

  const Path *Root;
  Script &Out;
  std::deque<Object> Objects;
  llvm::DenseMap<const llvm::GlobalObject *, ObjectId> Globals;
  /// Those that have a base.
  std::vector<ObjectId> Placed;
  /// By expression: the pointer that it is the address of, and the objects
  /// whose addresses it is computed from.
  llvm::DenseMap<uint32_t, Pointer> Origins;
  llvm::DenseMap<uint32_t, llvm::SmallVector<ObjectId, 1>> Bases;
};

} // namespace hornbeam::symbolic

#endif
