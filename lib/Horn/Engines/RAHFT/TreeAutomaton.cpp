//===- TreeAutomaton.cpp - Automata over derivation trees -----------------===//

#include "TreeAutomaton.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include <map>
#include <set>

namespace hornbeam::rahft {

using Transition = TreeAutomaton::Transition;
constexpr State Accept = TreeAutomaton::Accept;

TreeAutomaton TreeAutomaton::ofClauses(const System &S,
                                       const std::vector<bool> &Usable) {
  TreeAutomaton Result;
  for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id) {
    if (!Usable[Id])
      continue;
    const Clause &C = S.Clauses[Id];
    Result.Transitions.push_back({Id, {}, C.Head ? C.Head->Pred : Accept});
    for (const Atom &A : C.Body)
      Result.Transitions.back().From.push_back(A.Pred);
  }
  return Result;
}

std::optional<Expansion> TreeAutomaton::smallestTrace(const System &S,
                                                      Deadline Limit) const {
  std::map<State, std::pair<double, const Transition *>> Best;
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const Transition &T : Transitions) {
      if (!llvm::all_of(T.From, [&](State Q) { return Best.contains(Q); }))
        continue;
      double Size = 1;
      for (State Q : T.From)
        Size += Best[Q].first;
      if (!Best.contains(T.To) || Size < Best[T.To].first) {
        Best[T.To] = {Size, &T};
        Changed = true;
      }
    }
  if (!Best.contains(Accept))
    return std::nullopt;

  Expansion Tree;
  auto Add = [&](State Q, PredicateId Head) {
    Limit.enforce();
    const Transition &T = *Best[Q].second;
    std::vector<PredicateId> Body;
    Body.reserve(T.From.size());
    for (State Child : T.From)
      Body.push_back(Tree.copyPredicate(S, Child));
    Tree.copyClause(S, T.Symbol, Head, Body);
  };
  Add(Accept, 0);
  for (PredicateId Next = 0; Next < Tree.PredicateOrigins.size(); ++Next)
    Add(Tree.PredicateOrigins[Next], Next);
  return Tree;
}

namespace {

/// States that enable the same transitions at some argument of a symbol behave
/// alike there. Working on such groups is what keeps determinisation small.
class Determiniser {
public:
  Determiniser(const TreeAutomaton &Removed, Difference &Result)
      : Result(Result) {
    for (const Transition &T : Removed.Transitions)
      BySymbol[T.Symbol].push_back(&T);
  }

  /// Adds the product transitions for one transition of the first automaton.
  void addProducts(const Transition &Own) {
    ArrayRef<const Transition *> Others = BySymbol[Own.Symbol];
    std::vector<std::vector<Group>> Groups;
    std::vector<std::vector<unsigned>> Numbers;
    for (auto [Position, First] : llvm::enumerate(Own.From)) {
      Groups.push_back(groups(First, Position, Others));
      Numbers.emplace_back(llvm::seq<unsigned>(Groups.back().size()).begin(),
                           llvm::seq<unsigned>(Groups.back().size()).end());
    }
    for (const std::vector<unsigned> &Choice : combinations(
             std::vector<ArrayRef<unsigned>>(Numbers.begin(), Numbers.end()))) {
      Difference::ProductTransition Product{Own.Symbol, {}, Accept};
      llvm::BitVector Enabled(Others.size(), true);
      for (auto [Alternatives, Chosen] : llvm::zip_equal(Groups, Choice)) {
        Enabled &= Alternatives[Chosen].Enables;
        Product.From.push_back(Alternatives[Chosen].Members);
      }
      std::set<State> Reached;
      for (unsigned I : Enabled.set_bits())
        Reached.insert(Others[I]->To);
      if (Reached.contains(Accept))
        continue;
      if (Own.To != Accept)
        Product.To = intern({Own.To, {Reached.begin(), Reached.end()}});
      Result.Transitions.push_back(std::move(Product));
    }
  }

private:
  struct Group {
    llvm::BitVector Enables;
    std::vector<State> Members;
  };

  std::vector<Group> groups(State First, size_t Position,
                            ArrayRef<const Transition *> Others) {
    std::vector<Group> Groups;
    for (State Member : ByFirst[First]) {
      llvm::BitVector Enables(Others.size());
      for (auto [I, T] : llvm::enumerate(Others))
        Enables[I] = llvm::binary_search(Result.States[Member].Second,
                                         T->From[Position]);
      auto Same =
          llvm::find_if(Groups, [&](auto &G) { return G.Enables == Enables; });
      if (Same == Groups.end())
        Same = Groups.insert(Same, {std::move(Enables), {}});
      Same->Members.push_back(Member);
    }
    return Groups;
  }

  State intern(const Difference::Pair &New) {
    auto [It, IsNew] = Ids.try_emplace(New, Result.States.size());
    if (IsNew) {
      Result.States.push_back(New);
      ByFirst[New.First].push_back(It->second);
    }
    return It->second;
  }

  Difference &Result;
  std::map<ClauseId, std::vector<const Transition *>> BySymbol;
  std::map<Difference::Pair, State> Ids;
  std::map<State, std::vector<State>> ByFirst;
};

} // namespace

Difference::Difference(const TreeAutomaton &Traces,
                       const TreeAutomaton &Removed, Deadline Limit) {
  Determiniser Subsets(Removed, *this);
  // The last pass finds no new state, so its transitions are complete.
  for (size_t Before = ~size_t(0); States.size() != Before;) {
    Limit.enforce();
    Before = States.size();
    Transitions.clear();
    for (const Transition &T : Traces.Transitions)
      Subsets.addProducts(T);
  }
}

Expansion Difference::toClauses(const System &S) const {
  // A union is one convex hull, so a few more clauses are the better choice.
  constexpr double MaxSpeltOut = 8;
  Expansion Result;
  for (const Pair &Q : States)
    Result.copyPredicate(S, Q.First);
  std::map<std::vector<State>, PredicateId> Unions;
  auto UnionOf = [&](const std::vector<State> &Members) -> const PredicateId & {
    auto [It, IsNew] = Unions.try_emplace(Members, Members.front());
    if (IsNew && Members.size() > 1) {
      It->second = Result.copyPredicate(S, States[Members.front()].First);
      for (State Member : Members)
        Result.include(It->second, Member);
    }
    return It->second;
  };

  for (const ProductTransition &T : Transitions) {
    double Count = 1;
    for (const std::vector<State> &Members : T.From)
      Count *= static_cast<double>(Members.size());
    std::vector<ArrayRef<PredicateId>> Choices;
    Choices.reserve(T.From.size());
    for (const std::vector<State> &Members : T.From)
      Choices.push_back(Count <= MaxSpeltOut ? ArrayRef(Members)
                                             : ArrayRef(UnionOf(Members)));
    for (const std::vector<PredicateId> &Body : combinations(Choices))
      Result.copyClause(S, T.Symbol, T.To, Body);
  }
  return Result;
}

} // namespace hornbeam::rahft
