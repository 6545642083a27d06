//===- Catalogue.cpp - The engines, and which of them race ----------------===//

#include "hornbeam/Horn/Engines/ABMC.h"
#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/Engines/CEGAR.h"
#include "hornbeam/Horn/Engines/Dimension.h"
#include "hornbeam/Horn/Engines/Guess.h"
#include "hornbeam/Horn/Engines/Induction.h"
#include "hornbeam/Horn/Engines/RAHFT.h"
#include "hornbeam/Horn/Engines/Segments.h"
#include "hornbeam/Horn/Engines/Spacer.h"
#include "hornbeam/Horn/Engines/StHorn.h"
#include "hornbeam/Horn/Engines/States.h"
#include "hornbeam/Horn/Engines/TPA.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "llvm/ADT/StringExtras.h"

namespace hornbeam {
namespace {

using EnginePtr = std::unique_ptr<Engine>;

/// Solves each system that it is given behind some rewrites.
class Rewriting final : public Engine {
public:
  Rewriting(Rewrite Preparation, EnginePtr Inner)
      : Preparation(std::move(Preparation)), Inner(std::move(Inner)) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    RewriteChain Clauses(S);
    Clauses.apply(Preparation, Context.Limit);
    return Clauses.translateBack(
        Inner->solve(Clauses.current(), Context.within()));
  }

private:
  Rewrite Preparation;
  EnginePtr Inner;
};

/// What follows the colon: choices joined by '+', or the name of a sub-solver.
class Argument {
public:
  explicit Argument(StringRef Text) : Text(Text) {
    Text.split(Unused, '+', -1, /*KeepEmpty=*/false);
  }

  bool has(StringRef Choice) {
    size_t Before = Unused.size();
    llvm::erase(Unused, Choice);
    return Unused.size() < Before;
  }

  EnginePtr subSolver();

  llvm::SmallVector<StringRef> Unused;

private:
  StringRef Text;
};

EnginePtr makeCEGAR(Argument &Choices) {
  using Refiner = CEGAROptions::Refiner;
  Choices.has("disjunctive");
  return createCEGAR({Choices.has("tree")  ? Refiner::Tree
                      : Choices.has("cdd") ? Refiner::CDD
                                           : Refiner::Disjunctive,
                      !Choices.has("no-steering")});
}

EnginePtr makeRAHFT(Argument &Choices, bool Refines) {
  RAHFTOptions Options;
  Options.Refines = Refines;
  Options.Generalises = !Choices.has("single-trace");
  Options.Splits = !Choices.has("no-splitting");
  Options.Analysis.UsesThresholds = !Choices.has("no-thresholds");
  if (Choices.has("no-specialisation"))
    Options.Specialisations = 0;
  if (Choices.has("intervals"))
    Options.Analysis.MaxDimensions = 0;
  return createRAHFT(Options);
}

EnginePtr behind(StringRef Rewrites, EnginePtr Inner) {
  return std::make_unique<Rewriting>(findRewrite(Rewrites), std::move(Inner));
}

struct Entry {
  const char *Name;
  EnginePtr (*Make)(Argument &);
  const char *Rewrites = "default";
};

constexpr Entry Engines[] = {
    {"abmc", [](Argument &A) { return createABMC(!A.has("no-acceleration")); }},
    {"adcl", [](Argument &) { return createADCL(); }},
    {"bmc", [](Argument &) { return createBMC(); }},
    {"cdd", [](Argument &) { return createCDD(); }},
    {"cegar", makeCEGAR},
    {"cpa", [](Argument &A) { return makeRAHFT(A, false); }, "unfold"},
    {"dimension",
     [](Argument &A) {
       return createDimension(behind("default", A.subSolver()));
     }},
    {"guess", [](Argument &A) { return createGuess(A.subSolver()); }},
    {"kind", [](Argument &) { return createKInduction(); }},
    {"linearise",
     [](Argument &A) {
       return createLinearise(behind("slice", A.subSolver()));
     }},
    {"pdkind", [](Argument &) { return createPDKind(); }},
    {"polyhedra", [](Argument &A) { return createPolyhedra(A.subSolver()); }},
    {"rahft", [](Argument &A) { return makeRAHFT(A, true); }},
    {"segments", [](Argument &) { return createSegments(); }},
    {"spacer",
     [](Argument &A) {
       return createSpacer({A.has("quantified"), A.has("other-farkas"),
                            A.has("equalities"), A.has("reversed")});
     }},
    {"states", [](Argument &) { return createStates(); }},
    {"sthorn", [](Argument &A) { return createStHorn(A.subSolver()); }},
    {"tpa", [](Argument &) { return createTPA(); }}};

/// These two throw std::invalid_argument.
const Entry &findEntry(StringRef Description) {
  StringRef Name = Description.split(':').first;
  for (const Entry &Known : Engines)
    if (Name == Known.Name)
      return Known;
  throw std::invalid_argument("unknown engine '" + Name.str() +
                              "'; the engines are " +
                              llvm::join(engineNames(), ", "));
}

EnginePtr makeEngine(StringRef Description) {
  Argument Choices(Description.split(':').second);
  const Entry &Known = findEntry(Description);
  EnginePtr Result = Known.Make(Choices);
  if (!Choices.Unused.empty())
    throw std::invalid_argument("engine '" + std::string(Known.Name) +
                                "' has no choice '" +
                                Choices.Unused.front().str() + "'");
  return Result;
}

EnginePtr Argument::subSolver() {
  Unused.clear();
  return makeEngine(Text.empty() ? "spacer" : Text);
}

} // namespace

std::vector<std::string> engineNames() {
  std::vector<std::string> Names;
  for (const Entry &Known : Engines)
    Names.emplace_back(Known.Name);
  return Names;
}

llvm::Expected<Strategy> findStrategy(StringRef Name) {
  try {
    makeEngine(Name);
    return Strategy{Name.str(),
                    [Kept = Name.str()] { return makeEngine(Kept); },
                    findRewrite(findEntry(Name).Rewrites)};
  } catch (const std::invalid_argument &Error) {
    return llvm::createStringError(Error.what());
  }
}

} // namespace hornbeam
