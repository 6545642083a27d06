//===- Rounds.cpp - Verdicts that rest on no open contract ----------------===//

#include "Verify/Rounds.h"
#include "Lower/Lower.h"
#include "Verify/Audit.h"
#include "Verify/Schedule.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam {

static std::vector<std::string> listAssumptions(const core::Program &P,
                                                const Options &Opts) {
  std::vector<std::string> All(P.Assumptions.begin(), P.Assumptions.end());
  std::vector<StringRef> Unchecked;
  for (PropertyKind Kind : UndefinedBehaviours)
    if (!Opts.Checks.contains(Kind))
      Unchecked.push_back(kindName(Kind));
  All.push_back(Unchecked.empty()
                    ? "no undefined behaviour of a kind that --check lacks"
                    : "no undefined behaviour; --check=" +
                          join(Unchecked, ",") + " would check it");
  return All;
}

Error requireCore(const core::Program &P) {
  TimeTraceScope Timer("Validate");
  return core::validate(P);
}

static void runRound(const Module &Original, const core::Program &P,
                     const Options &Opts, Ledger &Book,
                     const UpdateSender &Parent) {
  Book.beginRound(P);
  if (Book.size() == 0)
    return;
  Parent.assumptions(listAssumptions(P, Opts));
  if (Error E = requireCore(P))
    throw GiveUp(toString(std::move(E)));
  EventTable Events(P);
  LazyDependence Graph(P);
  Referee Judge(Original, P, Opts, Events, Book, Graph, Parent);
  Task Work{P, Opts, Events, Book, Judge, Graph};
  Opts.WantsAudit ? audit(Work) : runProvers(Work);
}

Error decideInRounds(const Module &Original, core::Program First,
                     const Options &Opts, const UpdateSender &Parent) {
  Ledger Book(Parent);
  ContractPlan Plan;
  for (auto P = std::make_unique<core::Program>(std::move(First));;
       P = std::make_unique<core::Program>(lower(Original, Opts, Plan))) {
    runRound(Original, *P, Opts, Book, Parent);
    if (!Book.UsageError.empty())
      return createStringError(Book.UsageError);
    if (Book.unprovedContracts().empty() || Opts.WantsAudit ||
        Opts.secondsLeft() <= 0)
      break;
    // After a failure, the others have not had their time.
    for (PropertyId Id : Book.failedContracts())
      (P->LiftedInvariants.contains(Id) ? Plan.InPlace : Plan.Dropped)
          .insert(Id);
    if (Book.failedContracts().empty())
      Plan.Dropped.insert(Book.unprovedContracts().begin(),
                          Book.unprovedContracts().end());
    Plan.Numbers = P->Properties;
  }
  return Error::success();
}

} // namespace hornbeam
