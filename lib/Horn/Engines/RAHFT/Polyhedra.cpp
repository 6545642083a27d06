//===- Polyhedra.cpp - Forward polyhedra as invariants --------------------===//

#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "hornbeam/Horn/Engines/RAHFT.h"

namespace hornbeam {
namespace {

class Polyhedra final : public Engine {
public:
  explicit Polyhedra(std::unique_ptr<Engine> SubSolver)
      : SubSolver(std::move(SubSolver)) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    constexpr double AnalysisSeconds = 0.5;
    EngineContext Rest = Context;
    try {
      Model Found =
          analysePolyhedra(S, {}, Context.Limit.within(AnalysisSeconds));
      if (excludesQueries(S, Found, Context.Limit))
        return Found;
      if (Context.Peers)
        Context.Peers->share(Found);
      Rest.Invariants = std::move(Found);
    } catch (const GiveUp &) {
      Context.Limit.enforce();
    }
    return SubSolver->solve(S, Rest);
  }

private:
  std::unique_ptr<Engine> SubSolver;
};

} // namespace

std::unique_ptr<Engine> createPolyhedra(std::unique_ptr<Engine> SubSolver) {
  return std::make_unique<Polyhedra>(std::move(SubSolver));
}

} // namespace hornbeam
