//===- Spacer.cpp - Z3's Spacer as an engine ------------------------------===//

#include "hornbeam/Horn/Engines/Spacer.h"
#include "Refutation.h"
#include "Sharing.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

/// One system, loaded into Z3.
class Problem {
public:
  Problem(const System &S, const z3::params &Options)
      : S(S), Graph(S), Solver(context()) {
    Solver.set(Options);
    for (const Predicate &P : S.Predicates)
      declare(P.Params);
    declare({});
    for (const Clause &C : S.Clauses)
      addRule(C);
  }

  void preload(const Model &Invariants) {
    std::vector<bool> Derivable = Graph.derivable();
    for (PredicateId P : Graph.order())
      if (Derivable[P])
        for (const Term &Lemma : conjuncts(Invariants.Formulas[P])) {
          Term Indexed = substitute(Lemma, S.params(P), indices(P));
          Solver.add_cover(-1, Relations[P], Indexed);
        }
  }

  Certificate solve(const EngineContext &Context, bool SendsLemmas) {
    Sharing Peers(S, Context, Solver, Relations, SendsLemmas);
    Term Goal = Relations.back()();
    switch (Solver.query(Goal)) {
    case z3::sat:
      return readRefutation(S, Predicates, Solver.get_answer());
    case z3::unsat: {
      Model M = model();
      for (auto [P, Lemmas] : llvm::enumerate(Peers.received().Formulas))
        M.strengthen(P, Lemmas);
      return M;
    }
    default:
      throw GiveUp("Spacer gave up: " + Solver.reason_unknown());
    }
  }

private:
  void declare(ArrayRef<Term> Params) {
    z3::sort_vector Sorts(context());
    for (const Term &Param : Params)
      Sorts.push_back(Param.get_sort());
    std::string Name = "|p" + std::to_string(Relations.size());
    Relations.push_back(
        context().function(Name.c_str(), Sorts, context().bool_sort()));
    Predicates[Relations.back().id()] = Relations.size() - 1;
    Solver.register_relation(Relations.back());
  }

  Term apply(const Atom &A) const {
    return Relations[A.Pred](toVector(A.Args));
  }

  void addRule(const Clause &C) {
    Terms Body;
    for (const Atom &A : C.Body)
      Body.push_back(apply(A));
    append(Body, conjuncts(C.Constraint));
    Term Rule = z3::implies(conjunction(Body),
                            C.Head ? apply(*C.Head) : Term(Relations.back()()));
    if (!C.Vars.empty())
      Rule = z3::forall(toVector(C.Vars), Rule);
    Solver.add_rule(Rule, context().str_symbol(""));
  }

  /// In Spacer's lemmas, bound variable i is argument i.
  Terms indices(PredicateId P) const {
    Terms Indices;
    for (auto [I, Param] : llvm::enumerate(S.params(P)))
      Indices.emplace_back(Z3_mk_bound(context(), I, Param.get_sort()));
    return Indices;
  }

  Model model() {
    Model M = Model::constant(S, true);
    // Each conjunct is "for all x: P(x) = formula". Asking for a predicate's
    // cover instead would confuse x with the variables of quantified lemmas.
    for (Term Definition : conjuncts(Solver.get_answer())) {
      Terms Variables;
      if (Definition.is_quantifier())
        Definition = openQuantifier(Definition, Variables);
      if (!Definition.is_eq())
        continue;
      Term Defined = Definition.arg(0);
      auto It = Predicates.find(Defined.decl().id());
      if (It != Predicates.end() && It->second < S.Predicates.size())
        M.Formulas[It->second] = substitute(
            Definition.arg(1), Defined.operands(), S.params(It->second));
    }
    markUnderivable(M);
    return M;
  }

  /// Z3 drops a predicate whose clauses it simplifies to nothing, along with
  /// the clauses that use it, and then reports it as `true`.
  void markUnderivable(Model &M) const {
    constexpr unsigned EffortPerQuery = 1000000;
    Session Check;
    Check.limitEffort(EffortPerQuery);
    Model Reached = M;
    std::vector<PredicateId> Open;
    for (PredicateId P : Graph.order())
      if (M.Formulas[P].is_true()) {
        Open.push_back(P);
        Reached.Formulas[P] = boolean(false);
      }
    auto Derives = [&](PredicateId P) {
      bool Found = llvm::any_of(Graph.definitions(P), [&](ClauseId Id) {
        return !Check.proves(negation(Reached.body(S, S.Clauses[Id])));
      });
      Reached.Formulas[P] = boolean(Found);
      return Found;
    };
    for (size_t Before = ~size_t(0);
         Open.size() < std::exchange(Before, Open.size());)
      llvm::erase_if(Open, Derives);
    M = std::move(Reached);
  }

  const System &S;
  Hypergraph Graph;
  z3::fixedpoint Solver;
  /// One per predicate, then one for `false`.
  std::vector<z3::func_decl> Relations;
  RelationNumbers Predicates;
};

class Spacer final : public Engine {
public:
  explicit Spacer(SpacerOptions Choices) : Choices(Choices) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    Context.Limit.enforce();
    if (Hypergraph(S).queries().empty())
      return Model::constant(S, true);
    try {
      z3::params Options = options(Context);
      Deadline::Bound InTime(Context.Limit, Options);
      Problem P(S, Options);
      if (Context.Invariants)
        P.preload(*Context.Invariants);
      // Z3 confuses the variables of a quantified lemma with the arguments.
      Certificate Proof = P.solve(Context, !Choices.QuantifiedLemmas);
      if (auto *M = std::get_if<Model>(&Proof); M && Context.Invariants)
        for (auto [Id, Known] : llvm::enumerate(Context.Invariants->Formulas))
          M->strengthen(Id, Known);
      return Proof;
    } catch (const z3::exception &Error) { // A time-out arrives this way too.
      throw GiveUp("Spacer gave up: " +
                   StringRef(Error.msg()).split('\n').first.str());
    }
  }

  bool usesInvariants() const override { return true; }

private:
  z3::params options(const EngineContext &Context) const {
    z3::params Options(context());
    Options.set("engine", "spacer");
    // Z3's own transformations have given wrong models and wrong verdicts.
    for (const char *Transformation :
         {"xform.slice", "xform.inline_linear", "xform.inline_eager",
          "xform.coi", "xform.compress_unbound", "xform.subsumption_checker",
          "datalog.subsumption"})
      Options.set(Transformation, false);
    Options.set("spacer.random_seed", Context.Seed);

    Options.set("spacer.use_euf_gen", Choices.Equalities);
    Options.set("spacer.order_children", Choices.Reversed ? 1U : 0U);
    if (Choices.OtherFarkas)
      Options.set("spacer.iuc.arith", 0U);
    if (Choices.QuantifiedLemmas) {
      Options.set("spacer.q3.use_qgen", true);
      Options.set("spacer.ground_pobs", false);
      Options.set("spacer.mbqi", false);
    }
    return Options;
  }

  SpacerOptions Choices;
};

} // namespace

std::unique_ptr<Engine> createSpacer(SpacerOptions Options) {
  return std::make_unique<Spacer>(Options);
}

} // namespace hornbeam
