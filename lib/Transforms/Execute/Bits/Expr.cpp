//===- Expr.cpp - Shared nodes, and what is known of each -----------------===//

#include "Execute/Bits/Expr.h"
#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::bits {

APInt apply(Op What, unsigned Width, ArrayRef<APInt> Operands, unsigned Low) {
  const APInt &X = Operands.front(), &Y = Operands.back();
  switch (What) {
  case Op::Not:
    return ~X;
  case Op::And:
    return X & Y;
  case Op::Xor:
    return X ^ Y;
  case Op::Select:
    return Operands[X.isOne() ? 1 : 2];
  case Op::Equal:
    return {1, X == Y};
  case Op::Less:
    return {1, X.ult(Y)};
  case Op::Add:
    return X + Y;
  case Op::Sub:
    return X - Y;
  case Op::Mul:
    return X * Y;
  case Op::MulFits: {
    bool Overflows = false;
    (void)X.umul_ov(Y, Overflows);
    return {1, !Overflows};
  }
  case Op::Divide:
    return Y.isZero() ? ~Y : X.udiv(Y);
  case Op::Remainder:
    return Y.isZero() ? X : X.urem(Y);
  case Op::ShiftLeft:
    return X.shl(Y);
  case Op::ShiftRight:
    return X.lshr(Y);
  case Op::ShiftSigned:
    return X.ashr(Y);
  case Op::Slice:
    return X.extractBits(Width, Low);
  case Op::Concat:
    return X.concat(Y);
  case Op::SignExtend:
    return X.sext(Width);
  case Op::Constant:
  case Op::Variable:
    break;
  }
  llvm_unreachable("a leaf has no operands");
}

static KnownBits knownFlag(bool IsTrue, bool IsFalse) {
  return IsTrue || IsFalse ? KnownBits::makeConstant(APInt(1, IsTrue))
                           : KnownBits(1);
}

static KnownBits inferBits(const Node &N, unsigned Width) {
  auto [X, Y, Z] = N.Operands;
  switch (N.What) {
  case Op::Not: {
    KnownBits Flipped = X->Known;
    std::swap(Flipped.Zero, Flipped.One);
    return Flipped;
  }
  case Op::And:
    return X->Known & Y->Known;
  case Op::Xor:
    return X->Known ^ Y->Known;
  case Op::Select:
    return Y->Known.intersectWith(Z->Known);
  case Op::Equal:
    return knownFlag(false, KnownBits::eq(X->Known, Y->Known) == false ||
                                X->Range.icmp(CmpInst::ICMP_NE, Y->Range));
  case Op::Less:
    return knownFlag(X->Range.icmp(CmpInst::ICMP_ULT, Y->Range),
                     X->Range.icmp(CmpInst::ICMP_UGE, Y->Range));
  case Op::Add:
  case Op::Sub:
    return KnownBits::computeForAddSub(N.What == Op::Add, /*NSW=*/false,
                                       /*NUW=*/false, X->Known, Y->Known);
  case Op::Mul:
    return KnownBits::mul(X->Known, Y->Known);
  case Op::MulFits:
    return knownFlag(X->Range.unsignedMulMayOverflow(Y->Range) ==
                         ConstantRange::OverflowResult::NeverOverflows,
                     false);
  case Op::Slice:
    return X->Known.extractBits(Width, N.Low);
  case Op::Concat:
    return X->Known.concat(Y->Known);
  case Op::SignExtend:
    return X->Known.sext(Width);
  default:
    return {Width};
  }
}

static ConstantRange inferRange(const Node &N, unsigned Width) {
  auto [X, Y, Z] = N.Operands;
  // LLVM takes a divisor of zero to be impossible.
  auto IsDivisor = [](Expr E) { return !E->Range.getUnsignedMin().isZero(); };
  switch (N.What) {
  case Op::Not:
    return X->Range.binaryNot();
  case Op::Select:
    return Y->Range.unionWith(Z->Range);
  case Op::Add:
    return X->Range.add(Y->Range);
  case Op::Sub:
    return X->Range.sub(Y->Range);
  case Op::Mul:
    return X->Range.multiply(Y->Range);
  case Op::SignExtend:
    return X->Range.signExtend(Width);
  case Op::Divide:
    if (IsDivisor(Y))
      return X->Range.udiv(Y->Range);
    break;
  case Op::Remainder:
    if (IsDivisor(Y))
      return X->Range.urem(Y->Range);
    break;
  case Op::Slice:
    if (N.Low == 0)
      return X->Range.truncate(Width);
    break;
  case Op::Concat:
    if (X.isZero())
      return Y->Range.zeroExtend(Width);
    break;
  default:
    break;
  }
  return ConstantRange::getFull(Width);
}

/// Fills in what the operands tell of \p N. Its range and its bits each say
/// something of the other.
static void infer(Node &N, unsigned Width) {
  N.Known = inferBits(N, Width);
  if (Width > 1) {
    N.Range = inferRange(N, Width);
    N.Known = N.Known.unionWith(N.Range.toKnownBits());
  }
  N.Range = N.Range.intersectWith(
      ConstantRange::fromKnownBits(N.Known, /*IsSigned=*/false));
}

static Pool *Current = nullptr;

Pool::Pool() : Table(1 << 10) { Current = this; }
Pool::~Pool() { Current = nullptr; }
Pool &Pool::current() { return *Current; }

template <typename Test> Pool::Slot &Pool::find(uint32_t Hash, Test Matches) {
  for (size_t At = Hash;; ++At) {
    Slot &Each = Table[At & (Table.size() - 1)];
    if (!Each.Entry || (Each.Hash == Hash && Matches(*Each.Entry)))
      return Each;
  }
}

void Pool::grow() {
  if (2 * size() < Table.size())
    return;
  for (Slot Old : std::exchange(Table, std::vector<Slot>(2 * Table.size())))
    if (Old.Entry)
      find(Old.Hash, [](const Node &) { return false; }) = Old;
}

const Node *Pool::add(Node New) {
  constexpr uint32_t MaxNodes = 3000000; // About 500 MB.
  if (Count == MaxNodes)
    throw TooLarge();
  New.Id = Count++;
  return new (Nodes.Allocate()) Node(std::move(New));
}

Expr Pool::constant(const APInt &Value) {
  grow();
  uint32_t Hash = hash_value(Value);
  Slot &Known = find(Hash, [&](const Node &N) {
    return N.What == Op::Constant &&
           N.Known.getBitWidth() == Value.getBitWidth() && N.Known.One == Value;
  });
  if (!Known.Entry)
    Known = {Hash, add({Op::Constant,
                        0,
                        0,
                        {},
                        KnownBits::makeConstant(Value),
                        ConstantRange(Value)})};
  return Expr(Known.Entry);
}

Expr Pool::variable(unsigned Width) {
  return Expr(add({Op::Variable,
                   0,
                   0,
                   {},
                   KnownBits(Width),
                   ConstantRange::getFull(Width)}));
}

Expr Pool::make(Op What, unsigned Width, std::array<Expr, 3> Operands,
                unsigned Low) {
  if (all_of(Operands, [](Expr E) { return !E || E.isConstant(); })) {
    SmallVector<APInt, 3> Values;
    for (Expr Operand : Operands)
      if (Operand)
        Values.push_back(Operand.value());
    return constant(apply(What, Width, Values, Low));
  }

  grow();
  auto NumberOf = [](Expr E) { return E ? E.id() : 0; };
  uint32_t Hash = hash_combine(What, Width, Low, NumberOf(Operands[0]),
                               NumberOf(Operands[1]), NumberOf(Operands[2]));
  Slot &Known = find(Hash, [&](const Node &N) {
    return N.What == What && N.Operands == Operands && N.Low == Low &&
           N.Known.getBitWidth() == Width;
  });
  if (Known.Entry)
    return Expr(Known.Entry);
  Node New{What, 0, Low, Operands, {}, ConstantRange::getFull(Width)};
  infer(New, Width);
  if (const APInt *Only = New.Range.getSingleElement())
    return constant(*Only);
  Known = {Hash, add(std::move(New))};
  return Expr(Known.Entry);
}

} // namespace hornbeam::bits
