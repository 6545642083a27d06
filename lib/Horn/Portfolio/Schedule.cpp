//===- Schedule.cpp - The default portfolio -------------------------------===//
//
// The choice depends on the structure of the clauses alone. An engine that is
// missing here has solved nothing that the others do not.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Logic/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"

namespace hornbeam {
namespace {

/// A rewrite that changes nothing would only repeat another strategy.
Rewrite required(StringRef Name) {
  return [Pass = findRewrite(Name)](const System &S, Deadline Limit) {
    std::optional<Rewritten> Result = Pass(S, Limit);
    if (!Result)
      throw GiveUp("it does not apply");
    return Result;
  };
}

class Schedule {
public:
  Strategy &add(StringRef Engine, double Weight) {
    All.push_back(llvm::cantFail(findStrategy(Engine)));
    All.back().Weight = Weight;
    return All.back();
  }

  /// With \p Pass between two rounds of the default rewrites.
  void add(StringRef Engine, double Weight, StringRef Pass) {
    Strategy &New = add(Engine, Weight);
    New.Name += " after " + Pass.str();
    New.Preparation =
        sequence({findRewrite("default"), required(Pass), New.Preparation});
  }

  std::vector<Strategy> All;
};

} // namespace

std::vector<Strategy> defaultStrategies(const System &S) {
  Schedule Plan;
  bool IsRecursive = Hypergraph(S).isRecursive();
  bool HasBits = S.hasArgument(Z3_BV_SORT);
  Plan.add("spacer", 4);
  Plan.add("bmc", IsRecursive ? 1 : 4);
  Plan.add("cdd", IsRecursive ? 1 : 2);
  // Spacer is sensitive to the form of the clauses, so it also gets them raw.
  Strategy &Raw = Plan.add("spacer", 1);
  Raw.Name += " on the raw clauses";
  Raw.Preparation = pruneClauses;
  if (!IsRecursive)
    return Plan.All;

  Plan.add("guess:spacer:other-farkas", 2.5);
  Plan.add("adcl", 1.5);
  Plan.add("cegar", 1.5);
  if (hasPolyhedra())
    Plan.add("cpa", 1);
  if (!S.isLinear())
    Plan.add("linearise:adcl", 0.5);
  if (S.hasArgument(Z3_ARRAY_SORT)) {
    Plan.add("spacer:quantified", 1.5);
    Plan.add("spacer:quantified", 2, "bounds");
    Plan.add("guess", 3, "one-cell");
    Plan.add("spacer", 0.5, "two-cells");
  }
  (void)HasBits;
  return Plan.All;
}

} // namespace hornbeam
