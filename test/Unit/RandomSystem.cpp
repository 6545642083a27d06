//===- RandomSystem.cpp - Systems from seeds ------------------------------===//

#include "RandomSystem.h"
#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Session.h"
#include <random>

namespace hornbeam::test {
namespace {

class Generator {
public:
  explicit Generator(unsigned Seed)
      : Random(Seed), IsLinear(Seed % 2 == 0), HasCounter(Seed % 6 == 0) {}

  System run() {
    for (int I = between(1, 4); I > 0; --I) {
      std::vector<z3::sort> Sorts(between(0, 3), context().int_sort());
      if (between(0, 3) == 0)
        Sorts.push_back(context().bool_sort());
      S.addPredicate(makePredicate("p" + std::to_string(I), Sorts));
    }
    addClause(0, true);
    for (int I = between(2, 6); I > 0; --I)
      addClause(between(0, 4) == 0 ? 0 : bodySize(), true);
    for (int I = between(1, 2); I > 0; --I)
      addClause(bodySize(), false);
    return std::move(S);
  }

private:
  int between(int Low, int High) {
    return Low + static_cast<int>(Random() % (High - Low + 1));
  }
  int bodySize() { return IsLinear ? 1 : between(1, 2); }
  Term constant() { return integer(between(-2, 3)); }
  Term pick(const Terms &From) { return From[Random() % From.size()]; }

  Term number(const Terms &Numbers) {
    if (Numbers.empty())
      return constant();
    Term First = pick(Numbers), Second = pick(Numbers), Offset = constant();
    switch (between(0, 7)) {
    case 0:
      return Offset;
    case 1:
      return First + Second;
    case 2:
      return z3::ite(First < Offset, First + 1, Second);
    case 3:
      return z3::mod(First + 1, 3);
    case 4:
    case 5:
      return First + Offset;
    default:
      return First;
    }
  }

  Term comparison(const Terms &Numbers) {
    Term Left = number(Numbers), Right = number(Numbers);
    int Kind = between(0, 3);
    return Kind == 0   ? Left == Right
           : Kind == 1 ? Left != Right
                       : Left <= Right;
  }

  void addClause(int BodySize, bool HasHead) {
    Clause C;
    Terms Numbers, Flags, Constraints;
    auto AnyPredicate = [&] {
      return static_cast<PredicateId>(Random() % S.Predicates.size());
    };
    for (; BodySize > 0; --BodySize) {
      PredicateId P = AnyPredicate();
      C.Body.push_back({P, freshCopies(S.params(P))});
      for (const Term &Arg : C.Body.back().Args)
        (Arg.is_bool() ? Flags : Numbers).push_back(Arg);
    }
    if (between(0, 2) == 0) {
      Numbers.push_back(freshVariable("choice", context().int_sort()));
      Constraints.emplace_back(0 <= Numbers.back() && Numbers.back() <= 1);
    }
    for (int I = between(HasHead ? 0 : 1, 2); I > 0 && !Numbers.empty(); --I)
      Constraints.push_back(comparison(Numbers));
    if (!Flags.empty() && between(0, 1) == 0)
      Constraints.push_back(disjunction({Flags.front(), comparison(Numbers)}));

    if (HasHead) {
      PredicateId P = AnyPredicate();
      C.Head = {P, freshCopies(S.params(P))};
      if (HasCounter && !C.Head->Args.empty() && C.Head->Args[0].is_int())
        C.Head->Args[0] = constant();
      for (const Term &Arg : C.Head->Args)
        if (Arg.isVariable())
          Constraints.push_back(Arg.is_bool() ? Term(Arg == comparison(Numbers))
                                              : Term(Arg == number(Numbers) &&
                                                     -2 <= Arg && Arg <= 4));
    }
    C.Constraint = conjunction(Constraints);
    C.collectVariables();
    S.addClause(std::move(C));
  }

  std::mt19937 Random;
  bool IsLinear, HasCounter;
  System S;
};

} // namespace

System randomSystem(unsigned Seed) { return Generator(Seed).run(); }

bool isSatByEnumeration(const System &S) {
  Model Derived = Model::constant(S, false);
  Session Solver;
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const Clause &C : S.Clauses) {
      Session::Scope Violated(Solver, Derived.violation(S, C));
      if (!Solver.isSat())
        continue;
      if (!C.Head)
        return false;
      Term &Tuples = Derived.Formulas[C.Head->Pred];
      Tuples = disjunction(
          {Tuples, equalities(S.params(C.Head->Pred),
                              Solver.assignment().values(C.Head->Args))});
      Changed = true;
    }
  return true;
}

} // namespace hornbeam::test
