//===- Catalogue.cpp - The engines, and which of them race ----------------===//

#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/Engines/Spacer.h"
#include "hornbeam/Horn/Engines/StHorn.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "llvm/ADT/StringExtras.h"

namespace hornbeam {

using Factory = std::unique_ptr<Engine> (*)();

static constexpr std::pair<const char *, Factory> Engines[] = {
    {"adcl", createADCL},
    {"cdd", createCDD},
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

std::vector<Strategy> defaultStrategies(const System &S) {
  std::vector<Strategy> Strategies;
  auto Add = [&](StringRef Name, double Weight) -> Strategy & {
    Strategies.push_back(llvm::cantFail(findStrategy(Name)));
    Strategies.back().Weight = Weight;
    return Strategies.back();
  };
  Add("spacer", 4);
  Add("adcl", 1.5);
  Add("cdd", 1.5);
  if (hasArrays(S))
    Add("spacer-quantified", 2);
  // Spacer is sensitive to the form of the clauses, so it also gets them raw.
  Strategy &Raw = Add("spacer", 1);
  Raw.Name += " without rewrites";
  Raw.Preparation = *findRewrite("prune");
  return Strategies;
}

} // namespace hornbeam
