//===- Catalogue.cpp - The engines, and which of them race ----------------===//

#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/Engines/Guess.h"
#include "hornbeam/Horn/Engines/Spacer.h"
#include "hornbeam/Horn/Engines/StHorn.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "llvm/ADT/StringExtras.h"

namespace hornbeam {

using Factory = std::unique_ptr<Engine> (*)();

static constexpr std::pair<const char *, Factory> Engines[] = {
    {"adcl", createADCL},
    {"bmc", createBMC},
    {"cdd", createCDD},
    {"guess", [] { return createGuess(createSpacer()); }},
    {"spacer", [] { return createSpacer(); }},
    {"spacer-quantified", [] { return createSpacer(true); }},
    {"sthorn", [] { return createStHorn(createSpacer()); }}};

std::vector<std::string> engineNames() {
  std::vector<std::string> Names;
  for (auto [Name, Create] : Engines)
    Names.emplace_back(Name);
  return Names;
}

llvm::Expected<Strategy> findStrategy(StringRef Name) {
  StringRef Inner = Name;
  bool UnderStHorn = Inner.consume_front("sthorn:");
  for (auto [Known, Create] : Engines) {
    if (Inner != Known)
      continue;
    Strategy Found{Name.str(), Create, *findRewrite("default")};
    if (UnderStHorn)
      Found.Create = [SubSolver = Create] { return createStHorn(SubSolver()); };
    return Found;
  }
  return llvm::createStringError("unknown engine '" + Name +
                                 "'; the engines are " +
                                 llvm::join(engineNames(), ", "));
}

static bool hasArrays(const System &S) {
  return llvm::any_of(S.Predicates, [](const Predicate &P) {
    return llvm::any_of(P.Params, [](const Term &T) { return T.is_array(); });
  });
}

/// An abstraction that changes nothing would only repeat another strategy.
static Rewrite between(Rewrite Abstraction) {
  const Rewrite &Default = *findRewrite("default");
  auto Required = [Abstraction = std::move(Abstraction)](const System &S,
                                                         Deadline Limit) {
    std::optional<Rewritten> Result = Abstraction(S, Limit);
    if (!Result)
      throw GiveUp("it does not apply");
    return Result;
  };
  return sequence({Default, Required, Default});
}

std::vector<Strategy> defaultStrategies(const System &S) {
  std::vector<Strategy> Strategies;
  auto Add = [&](StringRef Name, double Weight, StringRef Variant = "",
                 Rewrite Preparation = nullptr) {
    Strategy &New = Strategies.emplace_back(llvm::cantFail(findStrategy(Name)));
    New.Weight = Weight;
    if (Preparation) {
      New.Name += " " + Variant.str();
      New.Preparation = std::move(Preparation);
    }
  };
  bool IsRecursive = Hypergraph(S).isRecursive();
  Add("spacer", 4);
  if (IsRecursive) {
    Add("adcl", 1.5);
    Add("guess", 2.5);
  }
  Add("bmc", IsRecursive ? 1.5 : 4);
  Add("cdd", 2);
  // Spacer is sensitive to the form of the clauses, so it also gets them raw.
  Add("spacer", 1.5, "on the raw clauses", pruneClauses);
  if (IsRecursive && hasArrays(S)) {
    Add("spacer-quantified", 1.5);
    Add("spacer-quantified", 2, "with open bounds", between(generaliseBounds));
    Add("guess", 3, "on one cell", between(abstractArrays(1)));
    Add("spacer", 0.5, "on two cells", between(abstractArrays(2)));
  }
  return Strategies;
}

} // namespace hornbeam
