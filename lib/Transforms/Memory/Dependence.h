//===- Dependence.h - What each instruction rests on ------------*- C++ -*-===//
//
// The graph of data and control dependence, for backward slices. It tells no
// calling contexts apart, and a read rests on every write that may meet it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_DEPENDENCE_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_DEPENDENCE_H

#include "Core/Core.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"

namespace hornbeam {

class Dependence {
public:
  explicit Dependence(const core::Program &P);

  /// One thing that a slice has or lacks.
  struct Item {
    enum class Role : uint8_t {
      /// The instruction runs, on its operands. A call needs only its callee.
      Runs,
      /// A call's result, or the value of a parameter or of a global.
      Gives,
      /// A call passes its argument at Position.
      Passes,
      /// It stands for others: all that decides whether a block runs, say.
      Gathers
    } As;
    const llvm::Value *Of = nullptr;
    unsigned Position = 0;
    llvm::SmallVector<unsigned, 3> Needs;
  };
  /// By the number of the item.
  using Slice = llvm::BitVector;

  Slice emptySlice() const { return Slice(Items.size()); }
  /// Adds \p I and all that it rests on. Returns the new items, nearest first.
  std::vector<unsigned> grow(Slice &Kept, const llvm::Instruction &I) const;
  bool has(const Slice &Kept, Item::Role As, const llvm::Value &V,
           unsigned Position = 0) const;
  const Item &operator[](unsigned Number) const { return Items[Number]; }

  /// The checks and the marks of a property that can run.
  llvm::ArrayRef<const llvm::CallInst *> placesOf(PropertyId Id) const;
  /// All but the checks that can keep an execution from going on, or whose
  /// effects are not followed. A slice that has these too, and each check that
  /// can fail, has no execution that the program lacks.
  std::vector<const llvm::Instruction *> Obstacles;
  /// Whether threads or callbacks run, so that only the whole is a slice.
  bool IsConcurrent = false;
  /// Whether it lacks code that a call of the wrong type may run.
  bool IsPartial = false;

private:
  class Builder;
  using Key = std::pair<const llvm::Value *, unsigned>;
  static Key keyOf(Item::Role As, const llvm::Value &V, unsigned Position);

  std::vector<Item> Items;
  llvm::DenseMap<Key, unsigned> Numbers;
  std::map<PropertyId, std::vector<const llvm::CallInst *>> Places;
};

/// Most runs need none.
class LazyDependence {
public:
  explicit LazyDependence(const core::Program &P) : P(P) {}
  const Dependence &get() { return Graph ? *Graph : Graph.emplace(P); }

private:
  const core::Program &P;
  std::optional<Dependence> Graph;
};

} // namespace hornbeam

#endif
