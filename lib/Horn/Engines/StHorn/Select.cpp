//===- Select.cpp - Shortest non-trivial hyperpaths -----------------------===//

#include "hornbeam/Horn/Engines/StHorn.h"
#include "llvm/ADT/STLExtras.h"
#include <set>

namespace hornbeam::sthorn {
namespace {

using Vertex = unsigned;

/// The hypergraph of the clauses not yet chosen. Its vertices are the
/// predicates, then Init and Error.
struct InducedGraph {
  struct Edge {
    ClauseId Id;
    std::set<Vertex> Sources;
    Vertex Target;
  };

  InducedGraph(const System &S, const std::vector<bool> &Chosen)
      : Init(S.Predicates.size()), Error(Init + 1), Reach(Error + 1),
        Leaving(Error + 1) {
    Reach[Init] = true;
    for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
      Edge E{static_cast<ClauseId>(Id), {}, C.Head ? C.Head->Pred : Error};
      for (const Atom &A : C.Body)
        E.Sources.insert(A.Pred);
      if (E.Sources.empty())
        E.Sources.insert(Init);
      for (Vertex Source : E.Sources) {
        if (Chosen[Id])
          Reach[Source] = true;
        else
          Leaving[Source].push_back(Edges.size());
      }
      if (!Chosen[Id])
        Edges.push_back(std::move(E));
      else if (C.Head)
        Reach[E.Target] = true;
    }
  }

  Vertex Init, Error;
  /// Init, and the predicates of the chosen clauses.
  std::vector<bool> Reach;
  std::vector<Edge> Edges;
  std::vector<std::vector<size_t>> Leaving;
};

/// The paper's ShortNt, from the vertices in Reach.
struct ShortestPaths {
  explicit ShortestPaths(const InducedGraph &G)
      : Dist(G.Reach.size(), std::numeric_limits<double>::infinity()),
        Last(G.Reach.size()) {
    std::vector<size_t> Count;
    Count.reserve(G.Edges.size());
    for (const InducedGraph::Edge &E : G.Edges)
      Count.push_back(E.Sources.size());

    std::set<std::pair<double, Vertex>> Queue;
    auto Visit = [&](Vertex V) {
      for (size_t Index : G.Leaving[V]) {
        if (--Count[Index] > 0)
          continue;
        const InducedGraph::Edge &E = G.Edges[Index];
        double Weight = 0;
        for (Vertex Source : E.Sources)
          Weight += 1 + (G.Reach[Source] ? 0 : Dist[Source]);
        if (Weight >= Dist[E.Target])
          continue;
        Queue.erase({Dist[E.Target], E.Target});
        Dist[E.Target] = Weight;
        Last[E.Target] = &E;
        if (!G.Reach[E.Target]) // Sources are visited once, at the start.
          Queue.emplace(Weight, E.Target);
      }
    };
    for (Vertex V = 0; V < G.Reach.size(); ++V)
      if (G.Reach[V])
        Visit(V);
    while (!Queue.empty())
      Visit(Queue.extract(Queue.begin()).value().second);
  }

  /// A hyperpath can weigh exponentially much, hence not an integer.
  std::vector<double> Dist;
  std::vector<const InducedGraph::Edge *> Last;
};

} // namespace

std::vector<ClauseId> select(const System &S, const std::vector<bool> &Chosen) {
  InducedGraph G(S, Chosen);
  ShortestPaths Paths(G);
  Vertex Target = G.Error;
  for (Vertex V = 0; V < G.Init; ++V)
    if (G.Reach[V] && Paths.Dist[V] < Paths.Dist[Target])
      Target = V;

  std::vector<ClauseId> Selected;
  if (!Paths.Last[Target]) {
    for (const InducedGraph::Edge &E : G.Edges)
      Selected.push_back(E.Id);
    return Selected;
  }
  // The target is expanded even if it is in Reach, unlike in the paper's text.
  std::vector<bool> Done = G.Reach;
  std::vector<Vertex> Open{Target};
  while (!Open.empty()) {
    const InducedGraph::Edge &E = *Paths.Last[Open.back()];
    Open.pop_back();
    Selected.push_back(E.Id);
    for (Vertex Source : E.Sources)
      if (!Done[Source]) {
        Done[Source] = true;
        Open.push_back(Source);
      }
  }
  llvm::sort(Selected);
  return Selected;
}

} // namespace hornbeam::sthorn
