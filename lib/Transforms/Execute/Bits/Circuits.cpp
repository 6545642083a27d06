//===- Circuits.cpp - Expressions as circuits of gates --------------------===//

#include "Execute/Bits/Circuits.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::bits {

using Word = Circuits::Word;

static Word inverted(ArrayRef<Wire> X) {
  return to_vector<64>(map_range(X, std::negate()));
}

static Word reversed(ArrayRef<Wire> X) { return {X.rbegin(), X.rend()}; }

Word Circuits::add(Bits X, Bits Y, Wire Carry) {
  Word Sum;
  for (auto [A, B] : zip_equal(X, Y)) {
    Sum.push_back(G.differ(G.differ(A, B), Carry));
    Carry = G.majority(A, B, Carry);
  }
  Sum.push_back(Carry);
  return Sum;
}

Word Circuits::choose(Wire Condition, Bits Then, Bits Else) {
  Word Chosen;
  for (auto [A, B] : zip_equal(Then, Else))
    Chosen.push_back(G.choose(Condition, A, B));
  return Chosen;
}

/// It shares its gates with X - Y, which it is the borrow of.
Wire Circuits::less(Bits X, Bits Y) {
  Wire Carry = Gates::True;
  for (auto [A, B] : zip_equal(X, Y))
    Carry = G.majority(A, -B, Carry);
  return -Carry;
}

Word Circuits::multiply(Bits X, Bits Y) {
  // Each bit of Y that is not zero costs an adder.
  if (count(X, Gates::False) > count(Y, Gates::False))
    std::swap(X, Y);
  Word Product(X.size(), Gates::False);
  for (auto [Position, Bit] : enumerate(Y)) {
    if (Bit == Gates::False)
      continue;
    Word Row(Position, Gates::False);
    for (Wire Each : X.drop_back(Position))
      Row.push_back(G.both(Each, Bit));
    Product = add(Product, Row, Gates::False);
    Product.pop_back();
  }
  return Product;
}

// If no two set bits are too high together, the product has at most one bit
// more than its factors.
Wire Circuits::mulFits(Word X, Word Y) {
  Word Conditions;
  Wire HasHighBit = Gates::False;
  for (size_t Position = 1; Position < X.size(); ++Position) {
    HasHighBit = G.either(HasHighBit, X[X.size() - Position]);
    Conditions.push_back(-G.both(HasHighBit, Y[Position]));
  }
  X.push_back(Gates::False);
  Y.push_back(Gates::False);
  Conditions.push_back(-multiply(X, Y).back());
  return G.all(Conditions);
}

/// Long division. Gives the quotient and the remainder.
std::pair<Word, Word> Circuits::divide(Bits X, Bits Y) {
  // The remainder never has more bits than the divisor, if that is not zero.
  size_t Used = Y.size();
  while (Used > 1 && Y[Used - 1] == Gates::False)
    --Used;
  Word Divisor(Y.take_front(Used));
  Divisor.push_back(Gates::False);
  Word Quotient, Rest(Used, Gates::False);
  for (Wire Next : reverse(X)) {
    Rest.insert(Rest.begin(), Next);
    Word Difference = add(Rest, inverted(Divisor), Gates::True);
    Quotient.push_back(Difference.pop_back_val());
    Rest = choose(Quotient.back(), Difference, Rest);
    Rest.pop_back();
  }
  Rest.resize(X.size(), Gates::False);
  return {reversed(Quotient), choose(G.all(inverted(Y)), X, Rest)};
}

Word Circuits::shiftRight(Word X, Bits Count, Wire Filler) {
  for (auto [Position, Bit] : enumerate(Count)) {
    size_t By = Position < 32 ? size_t(1) << Position : X.size();
    Word Moved(ArrayRef(X).drop_front(std::min(By, X.size())));
    Moved.resize(X.size(), Filler);
    X = choose(Bit, Moved, X);
  }
  return X;
}

Word Circuits::settledWires(Expr E) const {
  Word Settled;
  for (Wire W : E ? builtWires(E) : Bits())
    Settled.push_back(G.settled(W));
  return Settled;
}

Word Circuits::build(Expr E) {
  Word X = settledWires(E[0]), Y = settledWires(E[1]), Result;
  switch (E->What) {
  case Op::Constant: // All its bits are known.
    return Word(E.width());
  case Op::Variable:
    Variables.push_back(E);
    while (Result.size() < E.width())
      Result.push_back(G.input());
    return Result;
  case Op::Not:
    return inverted(X);
  case Op::And:
    for (auto [A, B] : zip_equal(X, Y))
      Result.push_back(G.both(A, B));
    return Result;
  case Op::Xor:
  case Op::Equal:
    for (auto [A, B] : zip_equal(X, Y))
      Result.push_back(G.differ(A, B));
    return E.is(Op::Xor) ? Result : Word{G.all(inverted(Result))};
  case Op::Select:
    return choose(X.front(), Y, settledWires(E[2]));
  case Op::Less:
    return {less(X, Y)};
  case Op::Add:
    return add(X, Y, Gates::False);
  case Op::Sub:
    return add(X, inverted(Y), Gates::True);
  case Op::Mul:
    return multiply(X, Y);
  case Op::MulFits:
    return {mulFits(X, Y)};
  case Op::Divide:
    return divide(X, Y).first;
  case Op::Remainder:
    return divide(X, Y).second;
  case Op::ShiftLeft:
    return reversed(shiftRight(reversed(X), Y, Gates::False));
  case Op::ShiftRight:
    return shiftRight(X, Y, Gates::False);
  case Op::ShiftSigned:
    return shiftRight(X, Y, X.back());
  case Op::Slice:
    return Word(ArrayRef(X).drop_front(E->Low));
  case Op::Concat:
    Y.append(X);
    return Y;
  case Op::SignExtend:
    X.resize(E.width(), Wire(X.back()));
    return X;
  }
  llvm_unreachable("every operation has its case");
}

// An unrolled loop is too deep for recursion.
Word Circuits::wiresOf(Expr E) {
  constexpr int MaxGates = 3000000; // About 2 GB.
  Starts.resize(Pool::current().size());
  for (SmallVector<Expr> Pending{E}; !Pending.empty();) {
    Expr Next = Pending.back();
    if (has(Next)) {
      Pending.pop_back();
      continue;
    }
    // A choice that is settled needs only one of its sides.
    Wire Condition = Next.is(Op::Select) && has(Next[0])
                         ? G.settled(builtWires(Next[0]).front())
                         : 0;
    bool IsSettled = std::abs(Condition) == Gates::True;
    ArrayRef<Expr> Needed = Next->Operands;
    if (IsSettled)
      Needed = Needed.slice(Condition == Gates::True ? 1 : 2, 1);
    if (const Expr *Missing =
            find_if(Needed, [&](Expr Each) { return Each && !has(Each); });
        Missing != Needed.end()) {
      Pending.push_back(*Missing);
      continue;
    }

    if (G.size() > MaxGates)
      throw TooLarge();
    Word Built = IsSettled ? settledWires(Needed.front()) : build(Next);
    Starts[Next.id()] = Wires.size();
    for (unsigned Bit = 0; Bit < Next.width(); ++Bit)
      Wires.push_back(Next->Known.One[Bit]    ? Gates::True
                      : Next->Known.Zero[Bit] ? Gates::False
                                              : Built[Bit]);
  }
  return settledWires(E);
}

} // namespace hornbeam::bits
