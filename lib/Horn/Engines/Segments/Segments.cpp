//===- Segments.cpp - Invariants about segments of arrays -----------------===//

#include "hornbeam/Horn/Engines/Segments.h"
#include "Cubes.h"
#include "Paths.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/Engines/Guess.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"
#include <deque>

namespace hornbeam::segments {
namespace {

/// Nested loops would make guesses without end.
constexpr size_t MaxGuessesPerPredicate = 48;
constexpr unsigned EffortPerQuery = 200000;

Term unwritten(Term Array) {
  while (Array.op() == Z3_OP_STORE)
    Array = Term(Array.arg(0));
  return Array;
}

class Search {
public:
  /// With \p ExpectsWholeWrites, it takes a loop that writes an array to write
  /// every cell that matters. Else the guesses multiply along a chain of
  /// copies.
  Search(const System &S, const Model &Known, bool ExpectsWholeWrites,
         Deadline Limit)
      : S(S), Known(Known), ExpectsWholeWrites(ExpectsWholeWrites),
        Solver(Limit), Factory(Solver), Entries(S.Predicates.size()),
        Guesses(S.Predicates.size()) {
    Solver.limitEffort(EffortPerQuery);
    std::vector<std::vector<Path>> Bodies(S.Predicates.size());
    for (const Clause &C : S.Clauses)
      for (Path &Each : findPaths(S, C, Known, Solver))
        (!C.Head                     ? Failures
         : C.Head->Pred == Each.From ? Bodies[Each.From]
                                     : Entries[C.Head->Pred])
            .push_back(std::move(Each));
    for (auto [P, Body] : llvm::enumerate(Bodies))
      Loops.emplace_back(S.params(P), std::move(Body));
  }

  /// What is known, and all the guesses.
  Model run() {
    for (const Path &Each : Failures) {
      arrive(Each.From, Each.Guard);
      // Unless it reads the current cell, the query comes after the loop.
      if (!readsAtCounter(Each.From, Each.Guard))
        arrive(Each.From, withoutCounters(Each));
    }
    for (; !Pending.empty(); Pending.pop_front())
      for (const Path &Entry : Entries[Pending.front().first])
        carryBack(Pending.front().first, Pending.front().second, Entry);
    Model All = Known;
    for (auto [P, Own] : llvm::enumerate(Guesses))
      All.strengthen(P, conjunction(Own));
    return All;
  }

private:
  bool isWritten(PredicateId P, const Cube &Bad) const {
    TermSet Written;
    for (const Path &Step : Loops[P].paths())
      for (const Term &Write : findAll(Step.Next, Z3_OP_STORE))
        Written.insert(unwritten(Write));
    return mentions(Bad, Written);
  }

  /// Nothing unless it is new.
  std::optional<Cube> guess(PredicateId P, ArrayRef<Term> Literals) {
    if (Guesses[P].size() == MaxGuessesPerPredicate)
      return std::nullopt;
    std::optional<Cube> Bad =
        Factory.make(Literals, S.params(P), Known.Formulas[P]);
    if (!Bad)
      return std::nullopt;
    Term Guess = Factory.guessFor(*Bad);
    if (llvm::any_of(Guesses[P], [&](auto &Old) { return same(Old, Guess); }))
      return std::nullopt;
    Guesses[P].push_back(Guess);
    if (!ExpectsWholeWrites || !isWritten(P, *Bad))
      Pending.emplace_back(P, *Bad);
    return Bad;
  }

  /// The test that ends a loop says nothing of the iterations before it.
  Terms withoutCounters(const Path &Exit) const {
    TermSet Counters = toSet(Loops[Exit.From].counters());
    Terms Literals = Exit.Guard;
    llvm::erase_if(Literals, [&](auto &T) { return mentions(T, Counters); });
    return Literals;
  }

  bool readsAtCounter(PredicateId P, ArrayRef<Term> Literals) const {
    return mentions(findAll(Literals, Z3_OP_SELECT),
                    toSet(Loops[P].counters()));
  }

  void carryBack(PredicateId P, const Cube &Bad, const Path &Entry) {
    Terms Literals = withoutCounters(Entry);
    append(Literals, substituteAll(Bad, S.params(P), Entry.Next));
    arrive(Entry.From, Literals);
  }

  /// \p Literals must not hold when the loop of \p P is left.
  void arrive(PredicateId P, ArrayRef<Term> Literals) {
    const Loop &Own = Loops[P];
    if (readsAtCounter(P, Literals)) {
      Loop::Iteration Later = Own.anyFromNow();
      if (std::optional<Cube> Bad = guess(
              P, concat({Later.Range, substituteAll(Literals, Own.counters(),
                                                    Later.Counters)})))
        divide(P, *Bad);
    }
    if (std::optional<Cube> Bad = guess(P, Literals))
      divide(P, *Bad);
  }

  /// Divides each array of \p Bad where the loop writes it, or else reads it.
  void divide(PredicateId P, const Cube &Bad) {
    for (Z3_decl_kind Op : {Z3_OP_STORE, Z3_OP_SELECT}) {
      bool IsDivided = false;
      for (const Path &Step : Loops[P].paths())
        for (const Term &Access : findAll(concat({Step.Next, Step.Guard}), Op))
          for (const Term &Cell : findAll(Bad, Z3_OP_SELECT))
            if (same(Cell.arg(0), unwritten(Access.arg(0))) &&
                Loops[P].directionOf(Access.arg(1)) != 0) {
              divideAt(P, Bad, Cell.arg(1), Step, Access);
              IsDivided = true;
            }
      if (IsDivided)
        return;
    }
  }

  void divideAt(PredicateId P, const Cube &Bad, const Term &Position,
                const Path &Step, const Term &Access) {
    const Loop &Own = Loops[P];
    Term Front = Access.arg(1);
    Term IsPassed =
        Own.directionOf(Front) > 0 ? Position < Front : Position > Front;
    guess(P, concat({Bad, IsPassed}));
    if (Access.op() != Z3_OP_STORE)
      return;
    guess(P, concat({Bad, negation(IsPassed)}));

    // The iteration that will write the cell must not make it bad.
    Loop::Iteration Later = Own.anyFromNow();
    Terms After = substituteAll(Bad, S.params(P), Step.Next);
    Term Hits = substitute(Position, S.params(P), Step.Next) == Front;
    guess(P,
          concat({Later.Range, substituteAll(concat({Hits, After, Step.Guard}),
                                             Own.counters(), Later.Counters)}));
  }

  const System &S;
  const Model &Known;
  const bool ExpectsWholeWrites;
  Session Solver;
  CubeFactory Factory;
  /// The paths through the queries.
  std::vector<Path> Failures;
  /// These three are by predicate.
  std::vector<std::vector<Path>> Entries;
  std::vector<Loop> Loops;
  std::vector<Terms> Guesses;
  /// The guesses that are yet to be carried back.
  std::deque<std::pair<PredicateId, Cube>> Pending;
};

class Segments final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    constexpr double TrimmingSeconds = 1;
    Model Known = guessPlainInvariants(S, Context.Limit);
    for (bool ExpectsWholeWrites : {true, false}) {
      Model Guesses = Search(S, Known, ExpectsWholeWrites, Context.Limit).run();
      Model Proved = inductivePart(S, std::move(Guesses), Context.Limit);
      if (excludesQueries(S, Proved, Context.Limit))
        return neededPart(S, Proved, Context.Limit.within(TrimmingSeconds));
    }
    throw GiveUp("no guess about segments excludes the queries");
  }
};

} // namespace
} // namespace hornbeam::segments

std::unique_ptr<hornbeam::Engine> hornbeam::createSegments() {
  return std::make_unique<segments::Segments>();
}
