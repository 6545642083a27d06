//===- TransitionSystem.cpp - One predicate for a linear system -----------===//

#include "TracedClause.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {
namespace {

/// The state is a location, then slots that the predicates share by sort.
class StateLayout {
public:
  explicit StateLayout(const System &S) : Source{S.Predicates, {}} {
    std::map<unsigned, std::vector<size_t>> SlotsOfSort;
    for (const Predicate &P : S.Predicates) {
      std::map<unsigned, size_t> Used;
      Slots.emplace_back();
      for (const Term &Param : P.Params) {
        z3::sort Sort = Param.get_sort();
        std::vector<size_t> &Pool = SlotsOfSort[Sort.id()];
        if (Used[Sort.id()] == Pool.size()) {
          Pool.push_back(Blank.size());
          Blank.push_back(defaultValue(Sort));
        }
        Slots.back().push_back(Pool[Used[Sort.id()]++]);
      }
    }
  }

  Predicate predicate() const { return makePredicateFor("state", Blank); }

  Atom pack(const Atom &A) const {
    Atom State{0, Blank};
    State.Args.front() = integer(A.Pred);
    for (auto [Slot, Arg] : llvm::zip_equal(Slots[A.Pred], A.Args))
      State.Args[Slot] = Arg;
    return State;
  }

  /// The location of a loop's state may be a term, but it has one value.
  Atom unpack(const Atom &State) const {
    Terms Symbols = variablesOf(State.Args.front()), Zeros;
    for (const Term &Symbol : Symbols)
      Zeros.push_back(defaultValue(Symbol.get_sort()));
    Term Location = simplify(substitute(State.Args.front(), Symbols, Zeros));
    Atom A{Location.get_numeral_uint(), {}};
    for (size_t Slot : Slots.at(A.Pred))
      A.Args.push_back(State.Args[Slot]);
    return A;
  }

  Model unpack(const Model &M) const {
    Model Result;
    Terms StateParams = predicate().Params;
    for (PredicateId P = 0; P < Slots.size(); ++P)
      Result.Formulas.push_back(simplify(substitute(
          M.Formulas.front(), StateParams, pack({P, Source.params(P)}).Args)));
    return Result;
  }

private:
  System Source;
  Terms Blank{integer(0)};
  std::vector<std::vector<size_t>> Slots;
};

std::optional<Rewritten> toOnePredicate(const System &S, Deadline) {
  if (S.Predicates.size() <= 1)
    return std::nullopt;
  StateLayout Layout(S);
  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses) {
    if (C.Head)
      C.Head = Layout.pack(*C.Head);
    for (Atom &A : C.Body)
      A = Layout.pack(A);
  }
  return assemble({Layout.predicate()}, Clauses,
                  {[Layout](const Model &M) { return Layout.unpack(M); },
                   [Layout](const Atom &A) { return Layout.unpack(A); }});
}

} // namespace

std::optional<Rewritten> toTransitionSystem(const System &S, Deadline Limit) {
  if (!S.isLinear())
    return std::nullopt;
  return sequence({toOnePredicate, mergeClauses})(S, Limit);
}

} // namespace hornbeam
