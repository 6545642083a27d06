//===- Refutation.cpp - Derivations from Spacer's proofs ------------------===//
//
// Spacer's proof names ground facts and their premises. It does not say which
// of our clauses was applied, and it reorders bodies and drops repeated atoms,
// so an SMT query finds the clause, the premises and the variables of each
// step.
//
//===----------------------------------------------------------------------===//

#include "Refutation.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

class RefutationReader {
public:
  RefutationReader(const System &S, const RelationNumbers &Predicates)
      : S(S), Graph(S), Predicates(Predicates) {}

  Derivation read(const Term &Proof) {
    postOrder(Proof, [&](const Term &Node) {
      bool IsDone = !Result.Steps.empty() && !Result.Steps.back().Fact;
      if (!IsDone && (Node.op() == Z3_OP_PR_HYPER_RESOLVE ||
                      Node.op() == Z3_OP_PR_ASSERTED))
        readInference(Node);
    });
    return std::move(Result);
  }

private:
  void readInference(const Term &Node) {
    Terms Parts = Node.operands();
    const Term &Fact = Parts.back();
    auto Pred =
        Fact.is_app() ? Predicates.find(Fact.decl().id()) : Predicates.end();
    if (Pred == Predicates.end())
      return;
    std::vector<StepId> Premises;
    for (const Term &Part : Parts)
      if (auto It = Steps.find(Part); It != Steps.end())
        Premises.push_back(It->second);

    bool IsFalse = Pred->second == S.Predicates.size();
    for (ClauseId Id :
         IsFalse ? Graph.queries() : Graph.definitions(Pred->second))
      if (tryClause(Id, Fact.operands(), Premises)) {
        Steps[Node] = Result.Steps.size() - 1;
        return;
      }
    throw GiveUp("a step of Spacer's refutation matches no clause");
  }

  bool tryClause(ClauseId Id, ArrayRef<Term> Head, ArrayRef<StepId> Available) {
    const Clause &C = S.Clauses[Id];
    auto Supplies = [&](StepId Premise, const Atom &A) {
      const Atom &Fact = Result.fact(Premise);
      return Fact.Pred == A.Pred ? equalities(A.Args, Fact.Args)
                                 : boolean(false);
    };
    Terms Parts{C.Constraint, equalities(C.headArgs(), Head)};
    for (const Atom &A : C.Body) {
      Terms Sources;
      for (StepId Premise : Available)
        Sources.push_back(Supplies(Premise, A));
      Parts.push_back(disjunction(Sources));
    }
    Term Matches = conjunction(Parts);
    if (Matches.is_false())
      return false;
    Session::Scope InClause(Solver, Matches);
    if (Solver.check() != z3::sat)
      return false;

    Assignment Witness = Solver.assignment();
    Terms Values = Witness.values(C.Vars);
    std::vector<StepId> Premises;
    for (const Atom &A : C.Body) {
      const StepId *Source = llvm::find_if(
          Available, [&](StepId P) { return Witness.holds(Supplies(P, A)); });
      if (Source == Available.end())
        return false;
      Premises.push_back(*Source);
    }
    Result.apply(C, Id, Values, Premises);
    return true;
  }

  const System &S;
  Hypergraph Graph;
  Session Solver;
  const RelationNumbers &Predicates;
  TermMap<StepId> Steps;
  Derivation Result;
};

} // namespace

Derivation readRefutation(const System &S, const RelationNumbers &Predicates,
                          const Term &Proof) {
  return RefutationReader(S, Predicates).read(Proof);
}

} // namespace hornbeam
