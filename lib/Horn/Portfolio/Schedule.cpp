//===- Schedule.cpp - The default portfolio -------------------------------===//
//
// The choice depends on the structure of the clauses alone. An engine that is
// missing here has solved nothing that the others do not.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"

namespace hornbeam {
namespace {

/// Most systems are easy, and fall at once to Spacer or to `cdd`.
constexpr double HeadStartSeconds = 0.1;
/// Many others have a shallow bug, which unrolling finds before that.
constexpr double UnrollingHeadStartSeconds = 0.05;
/// Neither gets through a long loop, which acceleration may do in a moment.
constexpr double AccelerationHeadStartSeconds = 0.035;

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
  Strategy &add(StringRef Engine, double Weight, StringRef Pass) {
    Strategy &New = add(Engine, Weight);
    New.Name += " after " + Pass.str();
    New.Preparation =
        sequence({findRewrite("default"), required(Pass), New.Preparation});
    return New;
  }

  /// Without the rewrites that need a solver.
  void addQuick(StringRef Engine, double Weight) {
    add(Engine, Weight).Preparation = findRewrite("quick");
  }

  /// On an easy system, most rewrites take longer than they save. This one gets
  /// little time after its head start.
  void addSprint(StringRef Engine, double HeadStart) {
    constexpr double Weight = 0.05;
    Strategy &New = add(Engine, Weight);
    New.Name += " after inlining";
    New.Preparation = sequence(
        {pruneClauses, flattenDatatypes, sliceArguments, inlinePredicates});
    New.HeadStart = HeadStart;
  }

  std::vector<Strategy> All;
};

/// Few engines are any good on bit-vectors as they are.
void addForBits(Schedule &Plan, bool HasCounter) {
  Plan.add("bmc", 1.5);
  Plan.add("adcl", 1.5);
  Plan.add("cdd", 1);
  if (HasCounter)
    Plan.add("guess", 2.5, "locations");
  else
    Plan.add("guess", 2.5);
  auto AddOnIntegers = [&](StringRef Engine, double Weight) {
    Strategy &New = Plan.add(Engine, Weight, "integers");
    New.Preparation =
        sequence({findRewrite("default"), recoverLocations, New.Preparation});
  };
  AddOnIntegers("guess", 2);
  if (HasCounter)
    AddOnIntegers("spacer", 2.5);
  Plan.add("abmc", 1.5, "integers");
}

/// These are protocols and circuits more often than loops that count.
void addForReals(Schedule &Plan, bool HasCounter) {
  if (HasCounter)
    Plan.add("spacer", 4, "locations");
  Plan.add("kind", 1);
  Plan.add("pdkind", 1);
  Plan.add("adcl", 0.7);
  Plan.add("cegar", 0.5);
  Plan.add("guess:spacer:other-farkas", 0.7);
}

void addForIntegers(Schedule &Plan, const System &S, bool HasCounter) {
  if (HasCounter)
    Plan.add("guess", 2, "locations");
  Plan.add("guess:spacer:other-farkas", HasCounter ? 1.5 : 2.5);
  Plan.addQuick("abmc:no-acceleration", 1);
  Plan.addQuick("cdd", 1);
  Plan.add("adcl", 1.5).HeadStart = AccelerationHeadStartSeconds;
  Plan.add("cegar", 1.2);
  Plan.add("abmc", 0.4);
  Plan.add("bmc", 0.4);
  if (hasPolyhedra())
    Plan.add("cpa", 1);
  if (hasPolyhedra() && HasCounter)
    Plan.add("cpa", 1, "locations");
  if (!S.isLinear()) {
    Plan.add("linearise:adcl", 0.7);
    return;
  }
  Plan.add("polyhedra:kind", 0.8);
  Plan.add("kind", 0.4);
}

void addForArrays(Schedule &Plan) {
  Plan.add("segments", 4);
  Plan.add("spacer:quantified", 1.5);
  Plan.add("spacer:quantified", 2, "bounds");
  Plan.add("guess", 3, "one-cell");
  Plan.add("spacer", 0.5, "two-cells");
  Plan.add("adcl", 0.5, "uniform");
}

/// The other engines can neither project nor interpolate with these.
void addForRecursiveTypes(Schedule &Plan) {
  Plan.add("spacer", 2, "sizes").HeadStart = HeadStartSeconds;
  Plan.add("guess", 2, "sizes");
  Plan.add("guess", 1, "depths");
  if (hasPolyhedra())
    Plan.add("cpa", 1, "sizes");
  Plan.add("bmc", 3).HeadStart = HeadStartSeconds;
  Plan.add("abmc:no-acceleration", 1);
}

/// The sorts of the arguments, and of the fields of those that are datatypes.
Sorts argumentSorts(const System &S) {
  Sorts All, Datatypes;
  for (const Predicate &P : S.Predicates)
    for (const Term &Param : P.Params)
      (Param.is_datatype() ? Datatypes : All).push_back(Param.get_sort());
  llvm::append_range(All, sortsWithin(Datatypes));
  return All;
}

} // namespace

std::vector<Strategy> defaultStrategies(const System &S) {
  Sorts Arguments = argumentSorts(S);
  bool HasRecursiveTypes = llvm::any_of(Arguments, isRecursive);
  Schedule Plan;
  if (!HasRecursiveTypes) {
    Plan.addSprint("cdd", HeadStartSeconds);
    Plan.addSprint("abmc:no-acceleration", UnrollingHeadStartSeconds);
  }
  Plan.add("spacer", 5).HeadStart = HeadStartSeconds;
  // Spacer is sensitive to the form of the clauses, so it also gets them raw.
  Strategy &Raw = Plan.add("spacer", 1);
  Raw.Name += " on the raw clauses";
  Raw.Preparation = pruneClauses;
  if (!Hypergraph(S).isRecursive()) {
    Plan.add("bmc", 4);
    Plan.addQuick("cdd", 2);
    return Plan.All;
  }

  auto Has = [&](Z3_sort_kind Kind) {
    return llvm::any_of(Arguments,
                        [&](auto &Each) { return Each.sort_kind() == Kind; });
  };
  if (HasRecursiveTypes) {
    addForRecursiveTypes(Plan);
    return Plan.All;
  }
  bool HasCounter = hasProgramCounter(S);
  if (Has(Z3_BV_SORT))
    addForBits(Plan, HasCounter);
  else if (Has(Z3_REAL_SORT) && S.isLinear())
    addForReals(Plan, HasCounter);
  else
    addForIntegers(Plan, S, HasCounter);
  if (Has(Z3_ARRAY_SORT))
    addForArrays(Plan);
  // On most systems it gives up at once. Over bits, its list is slow to check.
  if (S.isLinear() && !Has(Z3_ARRAY_SORT) && !Has(Z3_BV_SORT))
    Plan.add("states", 2);
  return Plan.All;
}

} // namespace hornbeam
