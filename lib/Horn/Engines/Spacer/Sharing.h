//===- Sharing.h - Spacer's end of the exchange -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SPACER_SHARING_H
#define HORNBEAM_LIB_HORN_ENGINES_SPACER_SHARING_H

#include "Refutation.h"
#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

/// While Spacer runs, passes on the lemmas that it finds inductive, and gives
/// it those of the other engines.
class Sharing {
public:
  /// \p Solver must have its rules, and must not run after this is gone.
  Sharing(const System &S, const EngineContext &Context, z3::fixedpoint &Solver,
          ArrayRef<z3::func_decl> Relations, const RelationNumbers &Predicates);
  Sharing(const Sharing &) = delete;
  Sharing &operator=(const Sharing &) = delete;

  const Model &received() const { return Received; }

private:
  void onLemma(const Term &Rule);
  void synchronise();

  const System &S;
  const EngineContext &Context;
  z3::fixedpoint &Solver;
  ArrayRef<z3::func_decl> Relations;
  const RelationNumbers &Predicates;
  Model Received;
  /// Lemmas become inductive in groups, so they leave together.
  std::optional<Model> Unsent;
};

} // namespace hornbeam

#endif
