//===- ABMC.cpp - Incremental bounded model checking ----------------------===//
//
// A slot is a position in a derivation tree, and holds whichever predicate may
// stand there. The children of a slot are the positions in a body. Derivations
// must avoid the slots that are not yet expanded.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Engines/ABMC.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"
#include <deque>
#include <set>

namespace hornbeam::abmc {
namespace {

/// One way to derive what stands in a slot.
struct Option {
  Term Chosen, Condition;
  std::vector<PredicateId> Body;
  /// For a clause with one body atom and a head, or a learned one.
  std::optional<Application> Linear;
  /// For any other clause.
  ClauseId Origin = 0;
  Terms Values;
};

struct Occupant {
  Term Used;
  Terms Args;
  std::vector<Option> Options;
};

struct Slot {
  /// The root holds `false`, which is no predicate.
  std::map<std::optional<PredicateId>, Occupant> Occupants;
  std::vector<Slot *> Children;
  /// Assumed until the slot is expanded.
  Term IsUnused = freshVariable("unused", context().bool_sort());
  bool IsExpanded = false;
};

Term newFlag() { return freshVariable("flag", context().bool_sort()); }

class Search {
public:
  Search(const System &S, const EngineContext &Context, bool Accelerates)
      : S(S), Graph(S), Context(Context), Solver(Context.Limit),
        Scratch(Context.Limit), Accelerates(Accelerates) {
    constexpr unsigned EffortPerQuery = 200000;
    Scratch.limitEffort(EffortPerQuery);
    Solver.setSeed(Context.Seed);
  }

  Derivation run() {
    Slot &Root = Slots.emplace_back();
    Root.Occupants[std::nullopt].Used = boolean(true);
    expand(Root);
    while (true) {
      Terms Unused;
      for (const Slot *Leaf : Frontier)
        Unused.push_back(Leaf->IsUnused);
      if (Solver.isSat(Unused)) {
        Derivation D;
        extract(Root, std::nullopt, Solver.assignment(), D);
        return D;
      }
      TermSet Core = toSet(Solver.core(Unused));
      if (Core.empty())
        throw GiveUp("there is no derivation, but BMC builds no model");
      if (Accelerates)
        learnLoops();
      for (Slot *Leaf : std::exchange(Frontier, {})) {
        if (Core.contains(Leaf->IsUnused))
          expand(*Leaf);
        else
          Frontier.push_back(Leaf);
      }
    }
  }

private:
  Occupant &child(Slot &Parent, size_t Position, PredicateId P) {
    while (Parent.Children.size() <= Position) {
      Parent.Children.push_back(&Slots.emplace_back());
      Frontier.push_back(Parent.Children.back());
    }
    Slot &Child = *Parent.Children[Position];
    auto [It, IsNew] = Child.Occupants.try_emplace(P);
    if (IsNew) {
      It->second = {newFlag(), freshCopies(S.params(P)), {}};
      Solver.add(implication(Child.IsUnused, negation(It->second.Used)));
    }
    return It->second;
  }

  Option linearOption(Slot &At, const Occupant &Head, const Transition &T) {
    const Occupant &Premise = child(At, 0, *T.From);
    Arguments Args{Premise.Args, Head.Args, freshCopies(T.Vars.Locals)};
    return {newFlag(),
            T.instantiate(T.Formula, Args),
            {*T.From},
            Application{&T, Args}};
  }

  Option option(Slot &At, const Occupant &Head, ClauseId Id) {
    const Clause &C = S.Clauses[Id];
    if (Accelerates && C.Head && C.Body.size() == 1) {
      if (!Originals.contains(Id))
        Originals.emplace(Id, Transition::original(S, Id));
      return linearOption(At, Head, Originals.at(Id));
    }
    Option New{newFlag()};
    Terms Targets;
    for (auto [Position, A] : llvm::enumerate(C.Body)) {
      append(Targets, child(At, Position, A.Pred).Args);
      New.Body.push_back(A.Pred);
    }
    Instance Bound = bindClause(C, concat({C.bodyArgs(), C.headArgs()}),
                                concat({Targets, Head.Args}));
    New.Condition = Bound.Copy.Constraint;
    New.Origin = Id;
    New.Values = std::move(Bound.Values);
    return New;
  }

  void expand(Slot &At) {
    // Every learned clause slows every later query down.
    constexpr size_t MaxLoopsPerSlot = 8;
    Context.count("slots");
    At.IsExpanded = true;
    for (auto &[P, Head] : At.Occupants) {
      for (ClauseId Id : P ? Graph.definitions(*P) : Graph.queries())
        Head.Options.push_back(option(At, Head, Id));
      for (const Transition *T : ArrayRef(Loops[P]).take_back(MaxLoopsPerSlot))
        Head.Options.push_back(linearOption(At, Head, *T));
      Terms Choices;
      for (const Option &O : Head.Options) {
        Terms Needs{O.Condition};
        for (auto [Position, Premise] : llvm::enumerate(O.Body))
          Needs.push_back(child(At, Position, Premise).Used);
        Solver.add(implication(O.Chosen, conjunction(Needs)));
        Choices.push_back(O.Chosen);
      }
      Solver.add(implication(Head.Used, disjunction(Choices)));
    }
  }

  static const Option &chosen(const Slot &At, std::optional<PredicateId> P,
                              const Assignment &Witness) {
    for (const Option &O : At.Occupants.at(P).Options)
      if (Witness.holds(O.Chosen))
        return O;
    throw GiveUp("the SMT solver's model cannot be evaluated");
  }

  StepId extract(const Slot &At, std::optional<PredicateId> P,
                 const Assignment &Witness, Derivation &D) const {
    const Option &O = chosen(At, P, Witness);
    std::vector<StepId> Premises;
    Premises.reserve(O.Body.size());
    for (auto [Child, Premise] : llvm::zip(At.Children, O.Body))
      Premises.push_back(extract(*Child, Premise, Witness, D));
    if (!O.Linear)
      return D.apply(S.Clauses[O.Origin], O.Origin, Witness.values(O.Values),
                     Premises);
    const Arguments &Args = O.Linear->Args;
    return derive(S, {O.Linear->Applied, Args.with(Witness.values(Args.all()))},
                  Premises.front(), D);
  }

  /// Accelerates the loops with which some incomplete derivation begins.
  void learnLoops() {
    if (Context.Peers)
      for (const Transition *T : Context.Peers->receiveLoops()) {
        Context.count("loops received");
        Loops[T->To].push_back(T);
      }
    if (!Solver.isSat())
      return;
    Assignment Witness = Solver.assignment();
    std::vector<const Option *> Path;
    std::optional<PredicateId> P;
    for (const Slot *At = &Slots.front(); At->IsExpanded;) {
      const Option &O = chosen(*At, P, Witness);
      if (O.Body.empty())
        break;
      Path.push_back(&O);
      P = O.Body.front();
      At = At->Children.front();
    }

    constexpr size_t MaxLoopLength = 6;
    std::vector<Application> Body;
    Terms Literals, Word;
    for (const Option *O : llvm::reverse(Path)) {
      if (!O->Linear || Body.size() == MaxLoopLength)
        return;
      const auto &[T, Args] = Body.emplace_back(*O->Linear);
      Terms Taken = implicant(O->Condition, Witness);
      append(Literals, Taken);
      Word.push_back(T->letter(Taken, Args));
      bool IsOneLearned = Body.size() == 1 && T->Loop;
      if (T->To == Body.front().Applied->From && !IsOneLearned &&
          Tried.insert(z3::mk_or(toVector(Word))).second &&
          learn(Body, Literals, Witness))
        return;
    }
  }

  bool learn(ArrayRef<Application> Body, ArrayRef<Term> Literals,
             const Assignment &Witness) {
    std::optional<Transition> New =
        Transition::accelerate(Body, Literals, Witness, Scratch);
    if (!New)
      return false;
    Context.count("accelerations");
    const Transition &T = Learned.emplace_back(std::move(*New));
    Loops[T.To].push_back(&T);
    if (Context.Peers)
      Context.Peers->share(T);
    return true;
  }

  const System &S;
  Hypergraph Graph;
  const EngineContext &Context;
  Session Solver, Scratch;
  bool Accelerates;
  std::deque<Slot> Slots;
  std::vector<Slot *> Frontier;
  std::map<ClauseId, Transition> Originals;
  std::deque<Transition> Learned;
  std::map<std::optional<PredicateId>, std::vector<const Transition *>> Loops;
  /// The sequences of implicants that acceleration has seen.
  TermSet Tried;
};

class ABMC final : public Engine {
public:
  explicit ABMC(bool Accelerates) : Accelerates(Accelerates) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    if (Hypergraph(S).queries().empty())
      return Model::constant(S, true);
    return Search(S, Context, Accelerates).run();
  }

private:
  bool Accelerates;
};

} // namespace
} // namespace hornbeam::abmc

std::unique_ptr<hornbeam::Engine> hornbeam::createABMC(bool Accelerates) {
  return std::make_unique<abmc::ABMC>(Accelerates);
}
