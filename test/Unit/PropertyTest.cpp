//===- PropertyTest.cpp - Engines, rewrites and the checker, seeded -------===//

#include "RandomSystem.h"
#include "Support.h"
#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "hornbeam/Horn/Smt/Session.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// HORNBEAM_SEEDS asks for a longer campaign.
unsigned seedCount() {
  const char *Wanted = std::getenv("HORNBEAM_SEEDS");
  return Wanted ? std::stoul(Wanted) : 100;
}

TEST(Property, TheGeneratorGivesBothVerdicts) {
  unsigned Sat = 0;
  for (unsigned Seed = 0; Seed < 100; ++Seed)
    Sat += isSatByEnumeration(randomSystem(Seed));
  EXPECT_GT(Sat, 25U);
  EXPECT_LT(Sat, 75U);
}

TEST(Property, AllEnginesAgree) {
  std::vector<std::string> Names = engineNames();
  Names.insert(Names.end(), {"sthorn:cdd", "cegar:tree", "cegar:cdd",
                             "rahft:single-trace+no-specialisation",
                             "rahft:intervals+no-specialisation"});
  auto IsIncomplete = [](StringRef Name) {
    return Name == "cpa" || Name == "linearise" || Name == "kind" ||
           Name == "segments";
  };
  std::map<std::string, unsigned> Runs, Undecided;
  for (unsigned Seed = 0; Seed < seedCount(); ++Seed) {
    System S = randomSystem(Seed);
    Verdict Truth = isSatByEnumeration(S) ? Verdict::Sat : Verdict::Unsat;
    for (const std::string &Name : Names) {
      if ((llvm::is_contained({"adcl", "kind", "pdkind", "states", "tpa"},
                              Name) &&
           !S.isLinear()) ||
          (Name.ends_with("bmc") && Truth == Verdict::Sat) ||
          (Name == "segments" && Truth == Verdict::Unsat))
        continue;
      ++Runs[Name];
      Strategy Method = llvm::cantFail(findStrategy(Name));
      if (Seed % 4 < 2)
        Method.Preparation = nullptr;
      // Engines diverge on a few. That is allowed; a bad certificate is not.
      Answer Result =
          Method.run(S, Deadline().within(IsIncomplete(Name) ? 0.2 : 1));
      if (Result.Outcome == Verdict::Unknown &&
          !StringRef(Result.Text).contains("certificate")) {
        ++Undecided[Name];
        continue;
      }
      EXPECT_EQ(Result.Outcome, Truth)
          << Name << " on seed " << Seed << ": " << Result.Text << '\n'
          << print(S);
    }
  }
  for (const auto &[Name, Count] : Undecided)
    EXPECT_LE(Count, Runs[Name] / (IsIncomplete(Name) ? 3 : 15)) << Name;
}

TEST(Property, EveryRewriteKeepsTheVerdictAndTranslatesBack) {
  for (const auto &[Name, Pass, KeepsVerdict] : namedRewrites()) {
    // These systems have no bit-vectors, datatypes or labels.
    if (!KeepsVerdict ||
        llvm::is_contained({"integers", "flatten", "labels"}, Name))
      continue;
    unsigned Changed = 0;
    for (unsigned Seed = 0; Seed < seedCount(); ++Seed) {
      System S = randomSystem(Seed);
      std::optional<Rewritten> R = Pass(S, {});
      if (!R)
        continue;
      ++Changed;
      // ADCL's derivations have loops, which CDD's lack.
      auto Solver =
          R->Result.isLinear() && Seed % 4 == 0 ? createADCL() : createCDD();
      EXPECT_TRUE(shows(S, R->TranslateBack(Solver->solve(R->Result, {})),
                        isSatByEnumeration(S)))
          << Name.str() << " on seed " << Seed;
    }
    EXPECT_GT(Changed, 3U) << Name.str();
  }
}

TEST(Property, PrintingAndReadingKeepTheVerdict) {
  for (unsigned Seed = 0; Seed < seedCount(); ++Seed) {
    System S = randomSystem(Seed), Read = parse(print(S));
    ASSERT_EQ(Read.Clauses.size(), S.Clauses.size());
    EXPECT_EQ(isSatByEnumeration(Read), isSatByEnumeration(S)) << Seed;
  }
}

/// Each of these is wrong, whatever the system.
std::vector<Certificate> damage(const System &S, const Derivation &D) {
  std::vector<Certificate> Damaged;
  auto Copy = [&]() -> std::vector<Step> & {
    return std::get<Derivation>(Damaged.emplace_back(D)).Steps;
  };
  Copy().pop_back();
  for (StepId Id = 0; Id < D.Steps.size(); ++Id) {
    const Step &Original = D.Steps[Id];
    Copy()[Id].Applied = S.Clauses.size();
    Copy()[Id].Premises.push_back(0);
    if (!Original.Premises.empty())
      Copy()[Id].Premises.front() = Id;
    if (!Original.Values.empty())
      Copy()[Id].Values.front() =
          freshCopy(S.Clauses[Original.Applied].Vars[0]);
    for (size_t I = 0; Original.Fact && I < D.fact(Id).Args.size(); ++I) {
      Term &Arg = Copy()[Id].Fact->Args[I];
      Arg = Arg.is_bool() ? !Arg : Arg + 1;
    }
  }
  return Damaged;
}

/// Takes from each head a tuple that its clause derives, and gives each query
/// a body that satisfies it.
std::vector<Certificate> damage(const System &S, const Model &M) {
  std::vector<Certificate> Damaged;
  Session Solver;
  for (const Clause &C : S.Clauses) {
    Session::Scope Applies(Solver, C.Head ? M.body(S, C) : C.Constraint);
    if (!Solver.isSat() || (C.Head && !C.Body.empty()))
      continue;
    Model Broken = M;
    if (C.Head)
      Broken.strengthen(
          C.Head->Pred,
          negation(equalities(S.params(C.Head->Pred),
                              Solver.assignment().values(C.Head->Args))));
    for (const Atom &A : C.Body)
      Broken.Formulas[A.Pred] = boolean(true);
    Damaged.emplace_back(std::move(Broken));
  }
  return Damaged;
}

TEST(Property, TheCheckerRejectsDamagedCertificates) {
  std::array<unsigned, 2> Rejected{};
  for (unsigned Seed = 0; Seed < seedCount(); ++Seed) {
    System S = randomSystem(Seed);
    Certificate Proof = createCDD()->solve(S, {});
    ASSERT_TRUE(check(S, Proof).isValid());
    for (const Certificate &Broken :
         std::visit([&](const auto &P) { return damage(S, P); }, Proof)) {
      EXPECT_EQ(check(S, Broken).Status, CheckResult::Kind::Invalid) << Seed;
      ++Rejected[Broken.index()];
    }
  }
  EXPECT_GT(Rejected[0], 30U);
  EXPECT_GT(Rejected[1], 50U);
}

} // namespace
