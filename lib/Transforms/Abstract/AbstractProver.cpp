//===- AbstractProver.cpp - Analyses of growing precision -----------------===//

#include "Abstract/AbstractProver.h"
#include "Abstract/Levels.h"
#include "Verify/Background.h"
#include "Verify/Facts.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/TimeProfiler.h"
#include <numeric>

using namespace llvm;

namespace hornbeam {

namespace {

using namespace abstract;

/// What the child says after each analysis, with the properties concerned.
namespace news {
constexpr StringLiteral Proved = "proved", Unreachable = "unreachable",
                        RuledOut = "ruled out", Invariants = "invariants";
/// Before each analysis, with its number.
constexpr StringLiteral Starts = "starts";
} // namespace news

/// The share of the time for which the Horn prover waits, since it then gets
/// fewer questions; and how many analyses it waits for.
constexpr double HeadStart = 0.3;
constexpr unsigned AwaitedLevels = 5;

/// After an edit, the analysis that was needed before is likely to be again,
/// and to prove what the coarser ones do.
std::vector<unsigned> orderLevels(const Ledger &Book) {
  std::vector<unsigned> Order(std::size(Levels));
  std::iota(Order.begin(), Order.end(), 0);
  if (Book.Past && Book.Past->Analysis < AwaitedLevels &&
      !Levels[Book.Past->Analysis].hasModes()) {
    auto Needed = Order.begin() + Book.Past->Analysis;
    std::rotate(Order.begin(), Needed, Needed + 1);
  }
  return Order;
}

/// The body of the child.
void analyseEverFiner(const Task &Work, int Pipe) {
  const core::Program &P = Work.Code;
  std::set<PropertyId> Open, InCore;
  for (PropertyId Id : seq<PropertyId>(Work.Book.size()))
    if (Work.Book.isOpen(Id))
      Open.insert(Id);
  for (const Function &F : *P.IR)
    for (const Instruction &I : instructions(F))
      if (core::is(I, core::Primitive::Reach))
        InCore.insert(core::propertyOf(cast<CallInst>(I)));

  // The facts of a coarser analysis would only replace better ones.
  unsigned Recorded = 0;
  for (auto [Turn, Number] : enumerate(orderLevels(Work.Book))) {
    const Precision &Level = Levels[Number];
    sendMessage(Pipe, {news::Starts.str(), utostr(Number)});
    Analyser Run(P, Level);
    Run.Table.HasStrayPointers = Work.Opts.IsCbmcHarness;
    Invariants Values;
    if (Turn >= AwaitedLevels) {
      stepBack();
    } else if (!Level.hasModes() && Number >= Recorded) {
      Recorded = Number;
      Run.Record = &Values;
      Run.IsRecorded = hornbeam::Facts::isSubject;
    }
    std::optional<Findings> Found = Run.run();
    if (!Found) {
      sendMessage(Pipe, {news::Proved.str()});
      continue;
    }
    std::map<StringRef, Message> News{{news::Proved, {}}};
    std::erase_if(Open, [&](PropertyId Id) {
      if (Found->MayFail.test(Id))
        return false;
      // A harness is there to rule out paths.
      bool IsExplained = !InCore.contains(Id) || !Found->RulesOutPaths ||
                         Work.Opts.IsCbmcHarness;
      bool IsReached =
          !P.Properties.hasReach(Id) || Found->MayBeReached.test(Id);
      News[IsReached     ? news::Proved
           : IsExplained ? news::Unreachable
                         : news::RuledOut]
          .push_back(utostr(Id));
      return true;
    });
    if (Run.Record && !Open.empty()) {
      Message Fields{news::Invariants.str()};
      toFacts(Values).appendTo(Fields);
      sendMessage(Pipe, Fields);
    }
    for (auto &[What, Fields] : reverse(News)) {
      Fields.insert(Fields.begin(), What.str());
      sendMessage(Pipe, Fields);
    }
    if (Open.empty() || Run.isFinest())
      return;
  }
}

class AbstractProver : public Prover {
public:
  explicit AbstractProver(const Task &Work)
      : Prover(Work),
        Child("abstract interpretation", Work.Book,
              [&Work](int Pipe) { analyseEverFiner(Work, Pipe); }) {}

  void start() override {
    if (Work.Book.hasOpen() && !prefersHorn(Work.Opts))
      follow(Work.Opts.secondsLeft() * HeadStart,
             Work.Book.Past && !Work.Book.Past->Solved.empty() ? 1
                                                               : AwaitedLevels);
  }

  bool takeTurn(double Seconds, bool IsAlone) override {
    // A verdict would hide that the installation needs mending.
    if (!Work.Book.hasOpen() || Work.Book.HasBrokenProver ||
        (prefersHorn(Work.Opts) && !IsAlone))
      return false;
    HasStarted = true;
    for (const Message &News : std::exchange(Held, {}))
      enter(News);
    follow(IsAlone ? Seconds : 0, UINT_MAX);
    return Work.Book.hasOpen() && !Child.hasEnded();
  }

private:
  void follow(double Seconds, unsigned UntilLevel) {
    TimeTraceScope Timer("Interpret abstractly");
    Child.follow(Seconds, [&](const Message &News) {
      LevelsDone += News.front() == news::Proved;
      enter(News);
      return LevelsDone < UntilLevel;
    });
    Work.Book.ExpectsFacts = LevelsDone == 0 && !Child.hasEnded();
  }

  void enter(const Message &News) {
    StringRef What = News.front();
    if (What == news::Invariants) {
      Work.Book.Known = std::make_shared<hornbeam::Facts>(
          hornbeam::Facts::read(ArrayRef(News).drop_front()));
      return;
    }
    if (What == news::Starts) {
      Running = std::stoul(News.back());
      return;
    }
    for (const std::string &Field : drop_begin(News)) {
      PropertyId Id = std::stoul(Field);
      if (Work.Book.isOpen(Id))
        Work.Book.FinestUsefulAnalysis =
            std::max(Work.Book.FinestUsefulAnalysis, Running);
      // The Horn prover must start, to ask whether the assertion is reached.
      if (!HasStarted && Work.Code.Properties.hasReach(Id))
        Held.push_back({What.str(), Field});
      else if (What == news::Proved)
        Work.Book.prove(Id, Name);
      else
        Work.Book.markUnreachable(Id, Name,
                                  /*IsExplained=*/What == news::Unreachable);
    }
  }

  static constexpr StringLiteral Name = "abstract";
  Background Child;
  unsigned LevelsDone = 0, Running = 0;
  /// Whether all provers have.
  bool HasStarted = false;
  std::vector<Message> Held;
};

} // namespace

std::unique_ptr<Prover> createAbstractProver(const Task &Work) {
  return std::make_unique<AbstractProver>(Work);
}

} // namespace hornbeam
