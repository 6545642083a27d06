//===- CEGAR.cpp - Counterexamples and refinement -------------------------===//

#include "hornbeam/Horn/Engines/CEGAR.h"
#include "ReachabilityGraph.h"
#include "Steering.h"
#include "hornbeam/Horn/Engines/CDD.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include <deque>
#include <map>

namespace hornbeam::cegar {
namespace {

using Refiner = CEGAROptions::Refiner;

/// The paper's ExtractCEX, as clauses. A node that is not expanded yet stands
/// for any tuple of its label, so that the tree grows only where a spurious
/// derivation needs it to.
class Counterexample {
public:
  Counterexample(const System &S, const ReachabilityGraph &Graph, Refiner Kind,
                 const Edge &Root)
      : S(S), Graph(Graph), Kind(Kind) {
    addEdge(Root, 0);
  }

  /// Expands \p Leaves, and then up to \p Extra more nodes below them.
  void expand(ArrayRef<PredicateId> Leaves, size_t Extra) {
    std::deque<PredicateId> Pending(Leaves.begin(), Leaves.end());
    for (size_t Left = llvm::SaturatingAdd(Leaves.size(), Extra);
         Left > 0 && !Pending.empty(); --Left, Pending.pop_front()) {
      PredicateId Copy = Pending.front(), FirstNew = NodeOf.size();
      IsExpanded[Copy] = true;
      const ReachabilityGraph::Node &N = Graph[NodeOf[Copy]];
      for (const Edge &E : N.Incoming) {
        if (Graph.depth(E) != N.Depth)
          continue;
        addEdge(E, Copy);
        if (Kind == Refiner::Tree)
          break;
      }
      llvm::append_range(Pending,
                         llvm::seq<PredicateId>(FirstNew, NodeOf.size()));
    }
  }

  std::vector<PredicateId> leaves() const {
    std::vector<PredicateId> Leaves;
    for (PredicateId Copy = 0; Copy < NodeOf.size(); ++Copy)
      if (!IsExpanded[Copy])
        Leaves.push_back(Copy);
    return Leaves;
  }

  Expansion clauses() const {
    Expansion Result = Tree;
    for (PredicateId Leaf : leaves())
      Result.assume(Leaf, Graph[NodeOf[Leaf]].Label);
    return Result;
  }

  /// The nodes whose label does not yet have all of its interpolant.
  std::vector<NodeId> staleNodes(const Model &Interpolants) const {
    std::vector<NodeId> Stale;
    for (auto [Id, Formula] : llvm::zip_equal(NodeOf, Interpolants.Formulas)) {
      TermSet Known = toSet(conjuncts(Graph[Id].Label));
      if (!llvm::all_of(conjuncts(Formula),
                        [&](auto &T) { return Known.contains(T); }))
        Stale.push_back(Id);
    }
    return Stale;
  }

private:
  void addEdge(const Edge &E, PredicateId Head) {
    std::vector<PredicateId> Body;
    for (NodeId Source : E.Sources) {
      if (Kind != Refiner::CDD || !Shared.contains(Source)) {
        Shared[Source] = Tree.copyPredicate(S, Graph[Source].Pred);
        NodeOf.push_back(Source);
        IsExpanded.push_back(false);
      }
      Body.push_back(Shared[Source]);
    }
    Tree.copyClause(S, E.Applied, Head, Body);
  }

  const System &S;
  const ReachabilityGraph &Graph;
  Refiner Kind;
  Expansion Tree;
  std::vector<NodeId> NodeOf;
  std::vector<bool> IsExpanded;
  std::map<NodeId, PredicateId> Shared;
};

class Search {
public:
  Search(const System &S, const EngineContext &Context, CEGAROptions Options)
      : S(S), Context(Context), Options(Options), Graph(S, Context.Limit),
        Preferred(Options.Steers
                      ? loopTemplates(S, Context.Limit)
                      : std::vector<Templates>(S.Predicates.size())) {}

  Certificate run() {
    while (std::optional<Edge> Failure = Graph.explore())
      if (std::optional<Derivation> Genuine = refine(*Failure))
        return std::move(*Genuine);
    return Graph.solution();
  }

private:
  std::optional<Derivation> refine(const Edge &Failure) {
    constexpr size_t FirstExpansion = 8;
    Counterexample Tree(S, Graph, Options.Refinement, Failure);
    size_t Extra =
        Options.Refinement == Refiner::CDD ? ~size_t(0) : FirstExpansion;
    for (std::vector<PredicateId> Leaves = Tree.leaves();; Extra *= 2) {
      Tree.expand(Leaves, Extra);
      Expansion Clauses = Tree.clauses();
      Certificate Proof = solve(Clauses);
      if (const auto *Interpolants = std::get_if<Model>(&Proof)) {
        Context.count("refinements");
        for (auto [Copy, Formula] : llvm::enumerate(Interpolants->Formulas))
          Graph.addPredicates(Clauses.PredicateOrigins[Copy], Formula);
        Graph.remove(Tree.staleNodes(*Interpolants), Failure);
        return std::nullopt;
      }
      Leaves = Clauses.assumptionsIn(std::get<Derivation>(Proof));
      if (Leaves.empty())
        return Clauses.collapse(std::get<Derivation>(Proof));
    }
  }

  Certificate solve(const Expansion &Clauses) const {
    if (Options.Refinement == Refiner::CDD)
      return cdd::solveRecursionFree(Clauses.Copies, Context.Limit);
    std::vector<Templates> PerCopy;
    PerCopy.reserve(Clauses.PredicateOrigins.size());
    for (PredicateId Origin : Clauses.PredicateOrigins)
      PerCopy.push_back(Preferred[Origin]);
    return solveBodyDisjoint(Clauses.Copies, PerCopy, Context.Limit);
  }

  const System &S;
  const EngineContext &Context;
  CEGAROptions Options;
  ReachabilityGraph Graph;
  std::vector<Templates> Preferred;
};

class CEGAR final : public Engine {
public:
  explicit CEGAR(CEGAROptions Options) : Options(Options) {}
  Certificate solve(const System &S, const EngineContext &Context) override {
    return Search(S, Context, Options).run();
  }

private:
  CEGAROptions Options;
};

} // namespace
} // namespace hornbeam::cegar

std::unique_ptr<hornbeam::Engine> hornbeam::createCEGAR(CEGAROptions Options) {
  return std::make_unique<cegar::CEGAR>(Options);
}
