//===- Contents.h - The bytes of an object, as its history ------*- C++ -*-===//
//
// A read walks back through the writes that it may meet, and becomes a choice
// among their values. So the solver sees no arrays, and an object costs what is
// done to it, whatever its size.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_CONTENTS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_CONTENTS_H

#include "Execute/Symbolic/AddressSpace.h"
#include <map>
#include <memory>
#include <variant>

namespace hornbeam::symbolic {

struct Contents;
using History = std::shared_ptr<Contents>;

struct Contents {
  /// Bytes that nobody has written. Each is chosen when it is first read.
  struct Fresh {
    enum class Kind : uint8_t { Uninitialised, Supplied, Unmodelled } What;
    /// Offsets, and the byte that each has unless it equals an earlier one.
    std::vector<std::pair<Expr, Expr>> Reads, SymbolicReads;
  };
  struct Filled {
    Expr Byte;
  };
  /// Writes at constant offsets. They do not overlap.
  struct Cells {
    /// Some bytes of a value, from its byte number First on.
    struct Cell {
      Scalar Whole;
      unsigned First, Bytes;
    };
    std::map<uint64_t, Cell> ByOffset;
    History Before;
  };
  /// One write at a symbolic offset.
  struct Write {
    Expr Offset;
    Scalar Written;
    unsigned Bytes;
    History Before;
  };
  /// A copy of any length.
  struct Block {
    Expr Offset, Length;
    History Source;
    Expr SourceOffset;
    History Before;
  };
  struct Choice {
    Expr Condition;
    History Then, Else;
  };

  std::variant<Fresh, Filled, Cells, Write, Block, Choice> Form;
  /// The results of reads, by their offset, size and kind.
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, Scalar> Known{0};
};

template <typename Form> History makeHistory(Form Latest) {
  return std::make_shared<Contents>(Contents{std::move(Latest)});
}
History merge(Expr Condition, History Then, History Else);
/// Other holders of \p Target see no change.
void write(History &Target, Expr Offset, const Scalar &Value, unsigned Bytes);

struct Access {
  Expr Offset;
  unsigned Bytes;
  bool WantsPointer = false;
};
Scalar read(Contents &From, const Access &Wanted, AddressSpace &Space,
            Script &Out);

} // namespace hornbeam::symbolic

#endif
