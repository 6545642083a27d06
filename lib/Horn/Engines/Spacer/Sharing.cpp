//===- Sharing.cpp - Spacer's end of the exchange -------------------------===//

#include "Sharing.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Sharing::Sharing(const System &S, const EngineContext &Context,
                 z3::fixedpoint &Solver, ArrayRef<z3::func_decl> Relations,
                 bool Sends)
    : S(S), Context(Context), Solver(Solver), Relations(Relations),
      Sends(Sends), Received(Model::constant(S, true)),
      Known(S.Predicates.size()) {
  if (!Context.Peers)
    return;
  // Z3's callback for new lemmas misses those that become inductive later.
  Z3_fixedpoint_add_callback(
      context(), Solver, this, nullptr,
      [](void *Self) { static_cast<Sharing *>(Self)->receive(); },
      [](void *Self) { static_cast<Sharing *>(Self)->onNewFrame(); });
}

void Sharing::onNewFrame() {
  Model New = Model::constant(S, true);
  for (PredicateId P = 0; Sends && P < S.Predicates.size(); ++P) {
    z3::func_decl Relation = Relations[P];
    Term Inductive =
        Solver.get_cover_delta(-1, Relation).substitute(toVector(S.params(P)));
    for (const Term &Lemma : conjuncts(Inductive))
      if (Known[P].insert(Lemma).second)
        New.strengthen(P, Lemma);
  }
  Context.Peers->share(New);
  receive();
}

void Sharing::receive() {
  constexpr unsigned EveryFrame = ~0U;
  std::optional<Model> New = Context.newInvariants();
  for (PredicateId P = 0; New && P < S.Predicates.size(); ++P) {
    // Spacer takes lemmas only over its own names for the arguments.
    Terms Args;
    for (auto [Position, Param] : llvm::enumerate(S.params(P))) {
      std::string Name =
          Relations[P].name().str() + "_" + std::to_string(Position) + "_n";
      Args.emplace_back(context().constant(Name.c_str(), Param.get_sort()));
    }
    for (const Term &Lemma : conjuncts(New->Formulas[P])) {
      if (!Known[P].insert(Lemma).second)
        continue;
      Received.strengthen(P, Lemma);
      Z3_fixedpoint_add_constraint(
          context(), Solver,
          z3::implies(Relations[P](toVector(Args)),
                      substitute(Lemma, S.params(P), Args)),
          EveryFrame);
    }
  }
}

} // namespace hornbeam
