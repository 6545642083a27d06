//===- SliceKeys.h - A name for all that a property rests on ----*- C++ -*-===//
//
// A slice is a program of its own, with every execution that the whole has. If
// it keeps all that can stop an execution, it has no others. So a property that
// is proved holds of that slice, and then of any program that has an equal one.
// The key is a hash of the slice, without lines, names of values or numbers of
// properties.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_CACHE_SLICEKEYS_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_CACHE_SLICEKEYS_H

#include "Memory/Dependence.h"
#include <array>

namespace llvm {
class PostDominatorTree;
} // namespace llvm

namespace hornbeam {

class SliceKeys {
public:
  /// Every slice has the obstacles, and the checks of \p MayFail. \p IsWhole
  /// asks for the whole program instead.
  SliceKeys(const core::Program &P, const Dependence &Graph,
            const std::set<PropertyId> &MayFail, bool IsWhole);
  ~SliceKeys();

  std::string keyOf(PropertyId Id);

private:
  using Hash = std::array<uint64_t, 2>;
  using Words = std::vector<uint64_t>;
  class FunctionHasher;

  void nameGlobals();
  /// All of \p I but its operands.
  uint64_t shapeOf(const llvm::Instruction &I);
  uint64_t nameOf(const llvm::Constant &C) const;
  const llvm::PostDominatorTree &postDominatorsOf(const llvm::Function &F);
  /// Of a function or a variable, as far as \p Kept has it.
  Hash hashOf(const llvm::GlobalObject &Owner, const Dependence::Slice &Kept,
              std::optional<PropertyId> Subject);
  /// The function or the variable that has the item; null if none has.
  const llvm::GlobalObject *ownerOf(unsigned Item) const;

  const core::Program &P;
  const Dependence &Graph;
  Dependence::Slice Common;
  std::map<const llvm::GlobalObject *, Hash> CommonHashes;
  llvm::DenseMap<const llvm::Value *, uint64_t> Names, Shapes;
  llvm::SmallVector<llvm::StringRef> MetadataNames;
  std::map<const llvm::Function *, std::unique_ptr<llvm::PostDominatorTree>>
      Trees;
};

} // namespace hornbeam

#endif
