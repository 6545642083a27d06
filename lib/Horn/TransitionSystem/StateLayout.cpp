//===- StateLayout.cpp - Predicates as one state --------------------------===//

#include "hornbeam/Horn/TransitionSystem/StateLayout.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {

StateLayout::StateLayout(const System &S)
    : Source{S.Predicates, {}}, Slots(S.Predicates.size()) {
  Hypergraph Graph(S);
  for (PredicateId P = 0; P < S.Predicates.size(); ++P)
    if (!Graph.definitions(P).empty() || !Graph.uses(P).empty())
      Used.push_back(P);
  HasLocation = Used.size() > 1;
  Blank.assign(HasLocation, integer(0));

  std::map<unsigned, std::vector<size_t>> SlotsOfSort;
  for (PredicateId P : Used) {
    std::map<unsigned, size_t> Taken;
    for (const Term &Param : S.params(P)) {
      z3::sort Sort = Param.get_sort();
      std::vector<size_t> &Pool = SlotsOfSort[Sort.id()];
      if (Taken[Sort.id()] == Pool.size()) {
        Pool.push_back(Blank.size());
        Blank.push_back(defaultValue(Sort));
      }
      Slots[P].push_back(Pool[Taken[Sort.id()]++]);
    }
  }
  Packed = makePredicateFor("state", Blank);
}

Terms StateLayout::pack(const Atom &A) const {
  Terms State = Blank;
  if (HasLocation)
    State.front() = integer(A.Pred);
  for (auto [Slot, Arg] : llvm::zip_equal(Slots[A.Pred], A.Args))
    State[Slot] = Arg;
  return State;
}

Term StateLayout::pack(PredicateId P, const Term &Formula) const {
  if (Formula.is_true() || !llvm::binary_search(Used, P))
    return boolean(true);
  Terms Args;
  for (size_t Slot : Slots[P])
    Args.push_back(Packed.Params[Slot]);
  return implication(HasLocation ? Term(Packed.Params.front() == integer(P))
                                 : boolean(true),
                     substitute(Formula, Source.params(P), Args));
}

Atom StateLayout::unpack(ArrayRef<Term> State) const {
  Atom A{Used.at(0), {}};
  if (HasLocation) {
    // The location of a loop's state may be a term, but it has one value.
    Terms Symbols = variablesOf(State.front()), Zeros;
    for (const Term &Symbol : Symbols)
      Zeros.push_back(defaultValue(Symbol.get_sort()));
    A.Pred =
        simplify(substitute(State.front(), Symbols, Zeros)).get_numeral_uint();
  }
  for (size_t Slot : Slots.at(A.Pred))
    A.Args.push_back(State[Slot]);
  return A;
}

Model StateLayout::unpack(const Term &Formula) const {
  Model Result = Model::constant(Source, true);
  for (PredicateId P : Used)
    Result.Formulas[P] = simplify(
        substitute(Formula, Packed.Params, pack({P, Source.params(P)})));
  return Result;
}

} // namespace hornbeam
