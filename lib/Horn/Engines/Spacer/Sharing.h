//===- Sharing.h - Spacer's end of the exchange -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SPACER_SHARING_H
#define HORNBEAM_LIB_HORN_ENGINES_SPACER_SHARING_H

#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

/// While Spacer runs, passes on the lemmas that it finds inductive, and gives
/// it those of the other engines.
class Sharing {
public:
  /// \p Solver must have its rules, and must not run after this is gone.
  Sharing(const System &S, const EngineContext &Context, z3::fixedpoint &Solver,
          ArrayRef<z3::func_decl> Relations, bool Sends);
  Sharing(const Sharing &) = delete;
  Sharing &operator=(const Sharing &) = delete;

  const Model &received() const { return Received; }

private:
  void onNewFrame();
  void receive();

  const System &S;
  const EngineContext &Context;
  z3::fixedpoint &Solver;
  ArrayRef<z3::func_decl> Relations;
  bool Sends;
  Model Received;
  /// Per predicate, the lemmas that were sent or received.
  std::vector<TermSet> Known;
};

} // namespace hornbeam

#endif
