//===- Symbol.cpp - Symbols and sums --------------------------------------===//

#include "Abstract/Values/Symbol.h"

using namespace llvm;

namespace hornbeam::abstract {

bool Linear::isBefore(uint64_t Id) const {
  return Terms.empty() || Terms.back().Atom->Id < Id;
}

Linear Linear::operator-() const {
  Linear Negated{Terms, -Constant};
  for (Term &Each : Negated.Terms)
    Each.Factor = -Each.Factor;
  return Negated;
}

std::optional<Linear> Linear::plus(const Linear &Other, Int Factor) const {
  // Within these limits, no bound of a sum overflows an Int.
  constexpr Int MaxFactor = Int(1) << 32, MaxConstant = Int(1) << 90;
  constexpr size_t MaxTerms = 32;
  if (magnitude(Factor) > MaxFactor ||
      magnitude(Other.Constant) > 2 * MaxConstant)
    return std::nullopt;
  Linear Sum{{}, Constant + Factor * Other.Constant};
  auto Rank = [](const Term &T) { return std::pair(T.Atom->Id, T.IsSigned); };
  const Term *Own = Terms.begin();
  for (const Term &Next : Other.Terms) {
    for (; Own != Terms.end() && Rank(*Own) < Rank(Next); ++Own)
      Sum.Terms.push_back(*Own);
    Int Total = Factor * Next.Factor;
    if (Own != Terms.end() && Rank(*Own) == Rank(Next))
      Total += Own++->Factor;
    if (magnitude(Total) > MaxFactor)
      return std::nullopt;
    if (Total != 0)
      Sum.Terms.push_back({Next.Atom, int64_t(Total), Next.IsSigned});
  }
  Sum.Terms.append(Own, Terms.end());
  if (Sum.Terms.size() > MaxTerms || magnitude(Sum.Constant) > MaxConstant)
    return std::nullopt;
  return Sum;
}

static uint64_t NextId = 1;

uint64_t nextSymbolId() { return NextId; }

Symbol::Symbol(Number Initial, bool IsFloat)
    : Id(Initial.constant() ? 0 : NextId++), Initial(std::move(Initial)),
      IsFloat(IsFloat) {}

const Sym &flag(bool Value) {
  static const Sym Flags[] = {constant(0, 1), constant(1, 1)};
  return Flags[Value];
}

/// Deeper definitions seldom tell anything, and keep garbage alive.
constexpr unsigned MaxDepthOfNumbers = 6, MaxDepthOfSums = 12,
                   MaxDepthOfFlags = 24;

Sym define(Sym New, unsigned Opcode, ArrayRef<Sym> Operands, unsigned Detail) {
  unsigned Depth = 0;
  for (const Sym &Each : Operands)
    Depth = std::max(Depth, Each->Depth + 1);
  if (New->constant() ||
      Depth > (New->width() == 1 ? MaxDepthOfFlags : MaxDepthOfNumbers))
    return New;
  New->Opcode = Opcode;
  New->Detail = Detail;
  New->Operands.assign(Operands.begin(), Operands.end());
  New->Depth = std::max(New->Depth, Depth);
  return New;
}

void setForm(Symbol &New, Linear Form, bool IsExactUnsigned,
             bool IsExactSigned) {
  unsigned Depth = 0;
  for (const Term &Each : Form.Terms)
    Depth = std::max(Depth, Each.Atom->Depth + 1);
  if (New.constant() ||
      Depth > (New.width() == 1 ? MaxDepthOfFlags : MaxDepthOfSums))
    return;
  New.Form = std::move(Form);
  New.IsExact[false] = IsExactUnsigned;
  New.IsExact[true] = IsExactSigned;
  New.Depth = std::max(New.Depth, Depth);
}

bool areSame(const Sym &Left, const Sym &Right) {
  if (Left == Right)
    return true;
  if (Left->width() != Right->width() || Left->IsFloat != Right->IsFloat)
    return false;
  if (Left->constant() && Right->constant())
    return *Left->constant() == *Right->constant();
  return Left->Form && Left->Form == Right->Form;
}

} // namespace hornbeam::abstract
