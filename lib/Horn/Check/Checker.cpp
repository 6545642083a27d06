//===- Checker.cpp - The certificate checker ------------------------------===//

#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "hornbeam/Horn/IR/Instances.h"
#include "hornbeam/Horn/IR/Measure.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Status = CheckResult::Kind;

/// Decides validity under assumptions, and throws a CheckResult on failure.
class Prover {
public:
  void locate(const char *What, size_t Number) {
    Where = What + (" " + std::to_string(Number));
  }

  void require(bool Condition, const char *Fault) const {
    if (!Condition)
      throw CheckResult{Status::Invalid, Where + ": " + Fault};
  }

  void requireValid(const Term &Formula, const char *Fault) {
    Term Counter = simplify(negation(Formula));
    if (Counter.is_false())
      return;
    Term Query = conjunction(concat({Assumptions, Counter}));
    if (!measuresIn(Query).empty())
      return requireUnsatWithMeasures(Query, Fault);
    if (hasQuantifier(Query) && checkQuickly(instantiate(Query)) == z3::unsat)
      return;
    z3::check_result Answer = checkQuickly(Query);
    if (Answer == z3::unknown) {
      // Slow to start, but it preprocesses, and eliminates quantifiers.
      z3::solver Thorough(context());
      Thorough.add(Query);
      Answer = Thorough.check();
    }
    if (Answer == z3::unknown)
      throw CheckResult{Status::Undecided,
                        Where + ": the SMT solver cannot decide it"};
    require(Answer == z3::unsat, Fault);
  }

  Prover() {
    constexpr unsigned QuickEffort = 1000000;
    Kept.set("rlimit", QuickEffort);
  }

  Terms Assumptions;

private:
  /// Z3 knows only the cases of the definitions that it is told, so its
  /// counterexample may be none.
  void requireUnsatWithMeasures(const Term &Query, const char *Fault) const {
    constexpr unsigned MaxUnfoldings = 5;
    for (unsigned Depth = 1; Depth <= MaxUnfoldings; ++Depth) {
      z3::solver Solver(context(), z3::solver::simple());
      Solver.add(Query && unfoldMeasures(Query, Depth));
      z3::check_result Answer = Solver.check();
      if (Answer == z3::unsat)
        return;
      if (Answer == z3::unknown)
        break;
      Terms Variables = variablesOf(Query), Values;
      for (const Term &Each : Variables)
        Values.emplace_back(Solver.get_model().eval(Each, true));
      require(!evaluateMeasures(substitute(Query, Variables, Values)).is_true(),
              Fault);
    }
    throw CheckResult{Status::Undecided,
                      Where + ": to unfold its functions does not decide it"};
  }

  z3::check_result checkQuickly(const Term &Query) {
    Kept.push();
    Kept.add(Query);
    z3::check_result Answer = Kept.check();
    Kept.pop();
    return Answer;
  }

  z3::solver Kept{context(), z3::solver::simple()};
  std::string Where = "the certificate";
};

bool sameSorts(ArrayRef<Term> Left, ArrayRef<Term> Right) {
  return llvm::equal(Left, Right, [](const Term &A, const Term &B) {
    return !A.isNull() && z3::eq(A.get_sort(), B.get_sort());
  });
}

/// Whether the only uninterpreted symbols in \p Roots are \p Symbols, and
/// measures.
bool isClosed(ArrayRef<Term> Roots, const TermSet &Symbols) {
  bool Closed = true;
  postOrder(Roots, [&](const Term &T) {
    Closed &=
        T.op() != Z3_OP_UNINTERPRETED || Symbols.contains(T) || measureIn(T);
  });
  return Closed;
}

void checkModel(const System &S, const Model &M) {
  Prover P;
  P.require(M.Formulas.size() == S.Predicates.size(),
            "it does not define every predicate");
  for (auto [Id, Formula] : llvm::enumerate(M.Formulas)) {
    P.locate("predicate", Id);
    P.require(!Formula.isNull() && Formula.is_bool() &&
                  isClosed(Formula, toSet(S.params(Id))),
              "its definition is not a formula over its parameters");
  }
  for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
    P.locate("clause", Id);
    P.requireValid(negation(M.violation(S, C)), "the model violates it");
  }
}

/// \p Args, with the fields of each record that \p Shape writes out in its
/// place. A record and its fields determine each other.
Terms partsOf(ArrayRef<Term> Args, ArrayRef<Term> Shape) {
  Terms Parts;
  for (auto [Arg, Like] : llvm::zip_equal(Args, Shape))
    if (Like.op() == Z3_OP_DT_CONSTRUCTOR &&
        constructorsOf(Like.get_sort()).size() == 1)
      append(
          Parts,
          partsOf(simplifyAll(constructorsOf(Like.get_sort())[0].fieldsOf(Arg)),
                  Like.operands()));
    else
      Parts.push_back(Arg);
  return Parts;
}

class DerivationChecker {
public:
  DerivationChecker(const System &S, const Derivation &D) : S(S), D(D) {}

  void run() {
    for (auto [Id, Current] : llvm::enumerate(D.Steps)) {
      P.locate("step", Id);
      checkShape(Current);
      if (Current.Rule == Step::Kind::Apply)
        checkApply(Current);
      else if (Current.Rule == Step::Kind::Enter)
        checkEnter(Id);
      else
        checkLeave(Id);
      Usable.push_back(Current.Fact.has_value());
    }
    P.require(Open.empty(), "a loop is never left");
    P.require(!D.Steps.empty() && !D.Steps.back().Fact,
              "the derivation does not end in false");
  }

private:
  struct Loop {
    StepId Enter;
    /// The positions of the parts of its state that stand for "some value".
    std::vector<unsigned> Untracked;
    size_t OuterSymbols;
  };

  void checkShape(const Step &Current) {
    for (StepId Premise : Current.Premises)
      P.require(Premise < Usable.size() && Usable[Premise],
                "a premise is not an earlier fact in scope");
    if (const std::optional<Atom> &Fact = Current.Fact)
      P.require(Fact->Pred < S.Predicates.size() &&
                    sameSorts(Fact->Args, S.params(Fact->Pred)),
                "the fact does not fit its predicate");
  }

  void checkApply(const Step &Current) {
    P.require(Current.Applied < S.Clauses.size(), "there is no such clause");
    const Clause &C = S.Clauses[Current.Applied];
    P.require(sameSorts(Current.Values, C.Vars),
              "the values do not fit the clause's variables");
    P.require(Current.Premises.size() == C.Body.size(),
              "it needs one premise per body atom");
    for (auto [Premise, A] : llvm::zip_equal(Current.Premises, C.Body))
      P.require(D.fact(Premise).Pred == A.Pred,
                "a premise has the wrong predicate");
    P.require(C.Head && Current.Fact ? C.Head->Pred == Current.Fact->Pred
                                     : !C.Head && !Current.Fact,
              "the fact is not the clause's head");

    Terms Derived = Current.Fact ? Current.Fact->Args : Terms();
    requireInScope(concat({Current.Values, Derived}));
    Clause Instance =
        C.withTerms(substituteAll(C.terms(), C.Vars, Current.Values));
    P.requireValid(
        conjunction(
            {Instance.Constraint, equalities(Instance.headArgs(), Derived),
             equalities(Instance.bodyArgs(), D.factArgs(Current.Premises))}),
        "the clause does not derive the fact from its premises");
  }

  void checkEnter(StepId Id) {
    const Step &Enter = D.Steps[Id];
    P.require(
        Enter.Fact && Enter.Premises.size() == 1 &&
            sameSorts({Enter.Index, Enter.Count}, {integer(0), integer(0)}),
        "a loop needs a state, a premise, an index and a count");
    requireInScope(Enter.Count);
    P.requireValid(Enter.Count >= 0, "the count can be negative");

    Loop New{Id, {}, Symbols.size()};
    P.require(declare(Enter.Index), "the index is not a new symbol");
    for (auto [Position, Arg] : llvm::enumerate(partsIn(New, Id)))
      if (declare(Arg))
        New.Untracked.push_back(Position);
    requireInScope(D.fact(Id).Args);
    P.requireValid(isState(New, Enter.Premises[0], integer(0)),
                   "the premise is not the state after no iteration");
    P.Assumptions.emplace_back(0 <= Enter.Index && Enter.Index < Enter.Count);
    Open.push_back(std::move(New));
  }

  void checkLeave(StepId Id) {
    const Step &Leave = D.Steps[Id];
    P.require(Leave.Fact && Leave.Premises.size() == 2 && !Open.empty() &&
                  Leave.Premises[0] == Open.back().Enter,
              "it does not leave the innermost loop");
    Loop Done = std::move(Open.back());
    Open.pop_back();
    const Step &Enter = D.Steps[Done.Enter];
    P.requireValid(isState(Done, Leave.Premises[1], Enter.Index + 1),
                   "the iteration does not reach the next state");

    // Everything inside rested on the induction hypothesis.
    P.Assumptions.pop_back();
    std::fill(Usable.begin() + Done.Enter, Usable.end(), false);
    for (; Symbols.size() > Done.OuterSymbols; Symbols.pop_back())
      InScope.erase(Symbols.back());

    Term IsFinal = isState(Done, Id, Enter.Count);
    Terms Parts = partsIn(Done, Id);
    for (unsigned Position : Done.Untracked)
      P.require(declare(Parts[Position]),
                "an untracked argument is not a new symbol");
    requireInScope(D.fact(Id).Args);
    P.requireValid(IsFinal, "the fact is not the loop's last state");
  }

  /// The fact of \p Id, taken apart as the state of \p L is.
  Terms partsIn(const Loop &L, StepId Id) const {
    const Atom &State = D.fact(L.Enter), &Fact = D.fact(Id);
    P.require(State.Pred == Fact.Pred, "the loop changes its predicate");
    return partsOf(Fact.Args, State.Args);
  }

  /// Holds if the fact of \p Id is the state of \p L after \p Iterations.
  Term isState(const Loop &L, StepId Id, const Term &Iterations) {
    Terms State = partsIn(L, L.Enter), Fact = partsIn(L, Id);
    Terms From{D.Steps[L.Enter].Index}, To{Iterations};
    for (unsigned Position : L.Untracked) {
      From.push_back(State[Position]);
      To.push_back(Fact[Position]);
    }
    return equalities(substituteAll(State, From, To), Fact);
  }

  /// Brings \p T into scope if it is a symbol that was never declared.
  bool declare(const Term &T) {
    if (!T.isVariable() || !EverDeclared.insert(T).second)
      return false;
    Symbols.push_back(T);
    InScope.insert(T);
    return true;
  }

  void requireInScope(ArrayRef<Term> Roots) const {
    P.require(isClosed(Roots, InScope),
              "it uses a symbol that is not in scope");
  }

  const System &S;
  const Derivation &D;
  Prover P;
  std::vector<bool> Usable;
  std::vector<Loop> Open;
  Terms Symbols;
  TermSet InScope, EverDeclared;
};

} // namespace

CheckResult check(const System &S, const Certificate &Proof) {
  try {
    if (const auto *M = std::get_if<Model>(&Proof))
      checkModel(S, *M);
    else
      DerivationChecker(S, std::get<Derivation>(Proof)).run();
    return {};
  } catch (const CheckResult &Failure) {
    return Failure;
  } catch (const z3::exception &Error) {
    return {Status::Undecided, Error.msg()};
  }
}

} // namespace hornbeam
