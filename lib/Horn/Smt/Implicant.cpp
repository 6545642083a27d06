//===- Implicant.cpp - Implicants from assignments ------------------------===//

#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

class ImplicantBuilder {
public:
  explicit ImplicantBuilder(const Assignment &Witness) : Witness(Witness) {}

  Terms run(const Term &Formula) {
    Pending.push_back(Formula);
    while (!Pending.empty()) {
      Term Next = Pending.back();
      Pending.pop_back();
      if (Justified.insert(Next).second)
        justify(Next);
    }
    return std::move(Literals);
  }

private:
  /// Evaluates connectives here, since Z3 would revisit shared subformulas.
  bool holds(const Term &F) {
    if (auto It = Truth.find(F); It != Truth.end())
      return It->second;
    auto Holds = [&](const Term &Operand) { return holds(Operand); };
    bool Value = F.is_and()   ? llvm::all_of(F.operands(), Holds)
                 : F.is_or()  ? llvm::any_of(F.operands(), Holds)
                 : F.is_not() ? !holds(F.arg(0))
                              : Witness.holds(F);
    return Truth[F] = Value;
  }

  /// Queues what gives \p F the truth value that it has.
  void justify(const Term &F) {
    Terms Operands = F.is_app() ? F.operands() : Terms();
    switch (F.op()) {
    case Z3_OP_TRUE:
    case Z3_OP_FALSE:
      return;
    case Z3_OP_IMPLIES:
      Pending.emplace_back(!Operands[0] || Operands[1]);
      return;
    case Z3_OP_AND:
    case Z3_OP_OR:
      if (holds(F) == F.is_or())
        Operands = {decidingOperand(Operands, F.is_or())};
      break;
    case Z3_OP_ITE:
      Operands = {Operands[0], Operands[holds(Operands[0]) ? 1 : 2]};
      break;
    case Z3_OP_DISTINCT:
      Pending.push_back(pairwiseDistinct(Operands));
      return;
    case Z3_OP_NOT:
    case Z3_OP_XOR:
    case Z3_OP_IFF:
      break;
    default:
      if (F.is_eq() && Operands[0].is_bool())
        break;
      addLiteral(F);
      return;
    }
    Pending.insert(Pending.end(), Operands.rbegin(), Operands.rend());
  }

  /// Prefers an operand that is justified already, as it adds no literal.
  Term decidingOperand(ArrayRef<Term> Operands, bool Value) {
    for (const Term &Operand : Operands)
      if (Justified.contains(Operand.is_not() ? Term(Operand.arg(0))
                                              : Operand) &&
          holds(Operand) == Value)
        return Operand;
    return *llvm::find_if(
        Operands, [&](const Term &Operand) { return holds(Operand) == Value; });
  }

  static Term pairwiseDistinct(ArrayRef<Term> Operands) {
    Terms Pairs;
    for (auto [I, Left] : llvm::enumerate(Operands))
      for (const Term &Right : Operands.drop_front(I + 1))
        Pairs.emplace_back(!(Left == Right));
    return conjunction(Pairs);
  }

  void addLiteral(const Term &Atom) {
    Term Literal = withoutChoices(Atom);
    if (!holds(Atom) && Literal.is_eq() && Literal.arg(0).is_arith()) {
      Term Below = Literal.arg(0) < Literal.arg(1);
      Literal = holds(Below) ? Below : Term(Literal.arg(0) > Literal.arg(1));
    } else if (!holds(Atom)) {
      Literal = negation(Literal);
    }
    if (Added.insert(Literal).second)
      Literals.push_back(Literal);
  }

  Term withoutChoices(const Term &T) {
    if (!T.is_app() || T.num_args() == 0)
      return T;
    if (auto It = Resolved.find(T); It != Resolved.end())
      return It->second;
    Terms Operands = T.operands();
    Term Result;
    if (T.is_ite()) {
      Pending.push_back(Operands[0]);
      Result = withoutChoices(Operands[holds(Operands[0]) ? 1 : 2]);
    } else {
      for (Term &Operand : Operands)
        Operand = withoutChoices(Operand);
      Result = withOperands(T, Operands);
    }
    return Resolved[T] = Result;
  }

  const Assignment &Witness;
  Terms Pending, Literals;
  TermSet Justified, Added;
  TermMap<bool> Truth;
  TermMap<Term> Resolved;
};

} // namespace

Terms implicant(const Term &Formula, const Assignment &Witness) {
  return ImplicantBuilder(Witness).run(Formula);
}

} // namespace hornbeam
