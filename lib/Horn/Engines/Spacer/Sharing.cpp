//===- Sharing.cpp - Spacer's end of the exchange -------------------------===//

#include "Sharing.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

/// The level of a lemma that holds in every frame.
constexpr unsigned Inductive = ~0U;

Sharing::Sharing(const System &S, const EngineContext &Context,
                 z3::fixedpoint &Solver, ArrayRef<z3::func_decl> Relations,
                 const RelationNumbers &Predicates)
    : S(S), Context(Context), Solver(Solver), Relations(Relations),
      Predicates(Predicates), Received(Model::constant(S, true)) {
  if (!Context.Peers)
    return;
  Z3_fixedpoint_add_callback(
      context(), Solver, this,
      [](void *Self, Z3_ast Rule, unsigned) {
        static_cast<Sharing *>(Self)->onLemma(z3::expr(context(), Rule));
      },
      [](void *Self) { static_cast<Sharing *>(Self)->synchronise(); },
      [](void *Self) { static_cast<Sharing *>(Self)->synchronise(); });
}

void Sharing::onLemma(const Term &Rule) {
  Term Head = Rule.arg(0);
  auto It = Predicates.find(Head.decl().id());
  if (It == Predicates.end() || It->second == S.Predicates.size())
    return;
  if (!Unsent)
    Unsent = Model::constant(S, true);
  Unsent->strengthen(It->second, substitute(Rule.arg(1), Head.operands(),
                                            S.params(It->second)));
}

void Sharing::synchronise() {
  if (Unsent)
    Context.Peers->share(*std::exchange(Unsent, std::nullopt));
  std::optional<Model> New = Context.newInvariants();
  for (PredicateId P = 0; New && P < S.Predicates.size(); ++P) {
    if (New->Formulas[P].is_true())
      continue;
    Received.strengthen(P, New->Formulas[P]);
    // Spacer takes lemmas only over its own names for the arguments.
    Terms Args;
    for (auto [Position, Param] : llvm::enumerate(S.params(P))) {
      std::string Name =
          Relations[P].name().str() + "_" + std::to_string(Position) + "_n";
      Args.emplace_back(context().constant(Name.c_str(), Param.get_sort()));
    }
    for (const Term &Lemma : conjuncts(New->apply(S, {P, Args})))
      Z3_fixedpoint_add_constraint(
          context(), Solver, z3::implies(Relations[P](toVector(Args)), Lemma),
          Inductive);
  }
}

} // namespace hornbeam
