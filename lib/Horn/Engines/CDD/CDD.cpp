//===- CDD.cpp - Unwinding a recursive system -----------------------------===//

#include "hornbeam/Horn/Engines/CDD.h"
#include "Frames.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {
namespace {

/// The derivations up to some depth, as a recursion-free system.
struct Unwinding : Expansion {
  std::vector<unsigned> Depths;
};

/// Each body atom also gets its lemmas, so interpolants add only what is new.
Unwinding unwind(const System &S, const Hypergraph &Graph,
                 const cdd::Frames &Known, unsigned Deepest) {
  Unwinding U;
  std::map<std::pair<PredicateId, unsigned>, PredicateId> Copies;
  auto CopyClauses = [&](ArrayRef<ClauseId> Ids, PredicateId Head,
                         unsigned Depth) {
    for (ClauseId Id : Ids) {
      const Clause &C = S.Clauses[Id];
      auto IsBack = [&](const Atom &A) { return Graph.isBackEdge(C, A); };
      if (Depth == 0 && llvm::any_of(C.Body, IsBack))
        continue;
      std::vector<PredicateId> Body;
      Terms Constraint{C.Constraint};
      for (const Atom &A : C.Body) {
        unsigned Below = IsBack(A) ? Depth - 1 : Depth;
        auto [It, IsNew] = Copies.try_emplace({A.Pred, Below});
        if (IsNew) {
          It->second = U.copyPredicate(S, A.Pred);
          U.Depths.push_back(Below);
        }
        Body.push_back(It->second);
        Constraint.push_back(Known.at(A, Below));
      }
      U.copyClause(S, Id, Head, Body);
      U.Copies.Clauses.back().Constraint = conjunction(Constraint);
    }
  };
  CopyClauses(Graph.queries(), 0, Deepest);
  for (PredicateId Next = 0; Next < U.Depths.size(); ++Next)
    CopyClauses(Graph.definitions(U.PredicateOrigins[Next]), Next,
                U.Depths[Next]);
  return U;
}

class CDD final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    Hypergraph Graph(S);
    if (!Graph.isRecursive())
      return cdd::solveRecursionFree(S, Context.Limit);

    cdd::Frames Known(S, Graph, Context.Limit);
    // A non-linear unwinding can double with each level; a linear one does not.
    bool IsLinear = S.isLinear();
    for (unsigned Depth = 0;; Depth += IsLinear ? 1 + Depth / 4 : 1) {
      Unwinding U = unwind(S, Graph, Known, Depth);
      Certificate Proof = cdd::solveRecursionFree(U.Copies, Context.Limit);
      if (auto *Refutation = std::get_if<Derivation>(&Proof))
        return U.collapse(*Refutation);
      for (auto [Origin, At, Formula] : llvm::zip_equal(
               U.PredicateOrigins, U.Depths, std::get<Model>(Proof).Formulas))
        Known.add(Origin, At, Formula);
      if (std::optional<Model> Inductive = Known.findInductive(Depth))
        return std::move(*Inductive);
    }
  }
};

class BMC final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    Hypergraph Graph(S);
    cdd::Frames None(S, Graph, Context.Limit);
    bool IsLinear = S.isLinear();
    for (unsigned Depth = 0;; Depth += IsLinear ? 1 + Depth / 2 : 1) {
      Unwinding U = unwind(S, Graph, None, Depth);
      Expansion E = cdd::expand(U.Copies, Context.Limit);
      if (auto Refutation = cdd::refuteCDD(E.Copies, Context.Limit))
        return U.collapse(E.collapse(*Refutation));
      if (Graph.order().empty())
        return Model::constant(S, true);
      if (!Graph.isRecursive())
        throw GiveUp("there is no derivation, but BMC builds no model");
    }
  }
};

} // namespace

std::unique_ptr<Engine> createBMC() { return std::make_unique<BMC>(); }
std::unique_ptr<Engine> createCDD() { return std::make_unique<CDD>(); }

} // namespace hornbeam
