//===- Expr.h - Expressions over bits ---------------------------*- C++ -*-===//
//
// The terms of symbolic execution: bit-vectors, shared, and simplified as they
// are made. Each knows its fixed bits and its range, so most questions about
// offsets and small counters are answered before a solver is asked. Z3's terms
// cost too much to make for every instruction that runs.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_EXPR_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_EXPR_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/Support/Allocator.h"
#include "llvm/Support/KnownBits.h"
#include <array>
#include <vector>

namespace hornbeam::bits {

enum class Op : uint8_t {
  Constant,
  Variable,
  Not,
  And,
  Xor,
  Select,
  Equal,
  /// This and the arithmetic are unsigned.
  Less,
  Add,
  Sub,
  Mul,
  MulFits,
  /// A divisor of zero gives all ones, and leaves all as the remainder.
  Divide,
  Remainder,
  /// A count may exceed the width.
  ShiftLeft,
  ShiftRight,
  ShiftSigned,
  Slice,
  /// The first operand is the high part.
  Concat,
  SignExtend
};

struct Node;

/// Equal handles are the same expression. One of a single bit is a flag.
class Expr {
public:
  Expr() = default;
  explicit Expr(const Node *Root) : Root(Root) {}

  explicit operator bool() const { return Root != nullptr; }
  bool operator==(const Expr &) const = default;
  const Node *operator->() const { return Root; }

  /// Operands have lower numbers than their users.
  uint32_t id() const;
  unsigned width() const;
  bool is(Op What) const;
  Expr operator[](unsigned Position) const;

  bool isConstant() const { return is(Op::Constant); }
  const llvm::APInt &value() const;
  bool isZero() const { return isConstant() && value().isZero(); }
  bool isAllOnes() const { return isConstant() && value().isAllOnes(); }
  bool isFalse() const { return isZero(); }
  bool isTrue() const { return isAllOnes(); }

private:
  const Node *Root = nullptr;
};

struct Node {
  Op What;
  uint32_t Id;
  /// The lowest bit that a slice takes.
  uint32_t Low;
  std::array<Expr, 3> Operands;
  /// What holds whatever the variables are.
  llvm::KnownBits Known;
  llvm::ConstantRange Range;
};

inline uint32_t Expr::id() const { return Root->Id; }
inline unsigned Expr::width() const { return Root->Known.getBitWidth(); }
inline bool Expr::is(Op What) const { return Root->What == What; }
inline const llvm::APInt &Expr::value() const { return Root->Known.One; }
inline Expr Expr::operator[](unsigned Position) const {
  return Root->Operands[Position];
}

/// Thrown where more expressions or gates would take too much memory.
struct TooLarge {};

/// Owns the expressions that are made while it exists. There is one at a time.
class Pool {
public:
  Pool();
  ~Pool();
  Pool(const Pool &) = delete;
  Pool &operator=(const Pool &) = delete;

  static Pool &current();
  size_t size() const { return Count; }

  Expr constant(const llvm::APInt &Value);
  Expr variable(unsigned Width);
  /// The operation as it stands, or a constant if it can have only one value.
  Expr make(Op What, unsigned Width, std::array<Expr, 3> Operands,
            unsigned Low = 0);

private:
  struct Slot {
    uint32_t Hash = 0;
    const Node *Entry = nullptr;
  };
  /// The slot of the node that \p Matches, or the free one where it belongs.
  template <typename Test> Slot &find(uint32_t Hash, Test Matches);
  const Node *add(Node New);
  void grow();

  llvm::SpecificBumpPtrAllocator<Node> Nodes;
  std::vector<Slot> Table;
  uint32_t Count = 0;
};

/// What an operation gives for these values of its operands.
llvm::APInt apply(Op What, unsigned Width, llvm::ArrayRef<llvm::APInt> Operands,
                  unsigned Low);

inline Expr constant(const llvm::APInt &Value) {
  return Pool::current().constant(Value);
}
/// \p Value modulo 2^Width.
inline Expr constant(int64_t Value, unsigned Width) {
  return constant(llvm::APInt(64, Value).sextOrTrunc(Width));
}
inline Expr flag(bool Value) { return constant(Value, 1); }
inline Expr variable(unsigned Width) { return Pool::current().variable(Width); }

// Logic.cpp.
Expr operator~(Expr X);
Expr operator&(Expr X, Expr Y);
Expr operator|(Expr X, Expr Y);
Expr operator^(Expr X, Expr Y);
inline Expr implies(Expr X, Expr Y) { return ~X | Y; }
Expr select(Expr Condition, Expr Then, Expr Else);
Expr equal(Expr X, Expr Y);
inline Expr equal(Expr X, int64_t Y) {
  return equal(X, constant(Y, X.width()));
}
Expr less(Expr X, Expr Y);
inline Expr atMost(Expr X, Expr Y) { return ~less(Y, X); }
Expr lessSigned(Expr X, Expr Y);

// Arithmetic.cpp.
/// \p X as a sum with a constant. The first part is null if it is a constant.
std::pair<Expr, llvm::APInt> splitSum(Expr X);
Expr operator+(Expr X, Expr Y);
inline Expr operator+(Expr X, int64_t Y) { return X + constant(Y, X.width()); }
Expr operator-(Expr X, Expr Y);
inline Expr operator-(Expr X) { return constant(0, X.width()) - X; }
Expr operator*(Expr X, Expr Y);
Expr mulFits(Expr X, Expr Y);
Expr divide(Expr X, Expr Y);
Expr remainder(Expr X, Expr Y);
Expr shiftLeft(Expr X, Expr Count);
Expr shiftRight(Expr X, Expr Count);
Expr shiftSigned(Expr X, Expr Count);

// Slices.cpp.
Expr slice(Expr X, unsigned Low, unsigned Width);
inline Expr signOf(Expr X) { return slice(X, X.width() - 1, 1); }
Expr concat(Expr High, Expr Low);
/// These two also truncate.
Expr resize(Expr X, unsigned Width);
Expr resizeSigned(Expr X, unsigned Width);

} // namespace hornbeam::bits

#endif
