//===- Frames.cpp - What the unwindings have shown ------------------------===//

#include "Frames.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::cdd {

void Frames::add(PredicateId P, unsigned Depth, const Term &Formula) {
  for (const Term &Conjunct : conjuncts(Formula)) {
    auto Known = llvm::find_if(
        Lemmas[P], [&](const Lemma &L) { return same(L.Formula, Conjunct); });
    if (Known == Lemmas[P].end())
      Lemmas[P].push_back({Conjunct, Depth});
    else
      Known->Depth = std::max(Known->Depth, Depth);
  }
}

Term Frames::at(const Atom &A, unsigned Depth) const {
  Terms Holding;
  for (const Lemma &L : Lemmas[A.Pred])
    if (L.Depth >= Depth)
      Holding.push_back(L.Formula);
  return substitute(conjunction(Holding), S.params(A.Pred), A.Args);
}

bool Frames::push(PredicateId P, unsigned Depth) {
  std::vector<Lemma *> Moving;
  for (Lemma &L : Lemmas[P])
    if (L.Depth == Depth)
      Moving.push_back(&L);
  size_t Candidates = Moving.size();

  for (ClauseId Id : Graph.definitions(P)) {
    if (Moving.empty())
      break;
    const Clause &C = S.Clauses[Id];
    Terms Body{C.Constraint}, Heads;
    for (const Atom &A : C.Body)
      Body.push_back(at(A, Graph.isBackEdge(C, A) ? Depth : Depth + 1));
    for (const Lemma *L : Moving)
      Heads.push_back(L->Formula);
    Session::Scope InClause(Solver, conjunction(Body));
    std::vector<bool> Preserved =
        Solver.implied(substituteAll(Heads, S.params(P), C.headArgs()));
    for (size_t I = 0; I < Moving.size(); ++I)
      if (!Preserved[I])
        Moving[I] = nullptr;
    llvm::erase(Moving, nullptr);
  }
  for (Lemma *L : Moving)
    ++L->Depth;
  return Moving.size() == Candidates;
}

std::optional<Model> Frames::findInductive(unsigned Deepest) {
  for (unsigned Depth = 0; Depth <= Deepest; ++Depth) {
    bool AllMoved = true;
    for (PredicateId P : Graph.order())
      AllMoved &= push(P, Depth);
    if (!AllMoved)
      continue;
    Model M;
    for (PredicateId P = 0; P < S.Predicates.size(); ++P)
      M.Formulas.push_back(at({P, S.params(P)}, Depth));
    return M;
  }
  return std::nullopt;
}

} // namespace hornbeam::cdd
