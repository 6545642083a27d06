//===- Audit.cpp - Concrete runs against invariants -----------------------===//

#include "Verify/Audit.h"
#include "Abstract/Domains/Floats.h"
#include "Abstract/Levels.h"
#include "Execute/Explorer.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace hornbeam {
namespace {

using namespace execute;
using abstract::Number;

/// The shares of the time for finding inputs, and for running them again after
/// one analysis.
constexpr double ExplorationShare = 0.2, ComparisonShare = 0.1;

/// Looks at the values of each block as the run leaves it.
class Auditor : public Observer {
public:
  explicit Auditor(const abstract::Invariants &Allowed) : Allowed(Allowed) {}

  void transfer(const Machine &M, const Instruction &From,
                const Value &) override {
    if (From.isTerminator())
      leave(M, From);
  }

  void leave(const Machine &M, const Instruction &Last) override {
    if (!Stray && !Allowed.contains(&Last))
      Stray = &Last;
    for (const Instruction &I : *Last.getParent())
      if (!Stray && !I.use_empty() && !isAllowed(M, I))
        Stray = &I;
  }

  uint64_t Compared = 0;
  /// The first instruction that ran, or gave a value, against its invariant.
  const Instruction *Stray = nullptr;

private:
  bool isAllowed(const Machine &M, const Instruction &I) {
    // The interpreter skips the questions about an access that is valid.
    std::optional<core::Primitive> Op = core::primitiveOf(I);
    if (I.getType()->isIntegerTy(1) && (Op || isa<BinaryOperator>(I)))
      return true;
    auto It = Allowed.find(&I);
    if (It == Allowed.end())
      return false;
    Datum Actual = M.datumOf(I);
    if (Actual.is(Tag::Kind::Doubt))
      return true;
    ++Compared;
    const abstract::ValueSet &Own = It->second;
    if (I.getType()->isPointerTy())
      return Own.MayBeAnywhere || allowsPointer(M.heap(), Own, Actual);
    Number Bits(Actual.Bits);
    return Own.Numbers && Own.Numbers->contains(abstract::hasKeys(*I.getType())
                                                    ? abstract::reorder(Bits)
                                                    : Bits);
  }

  static bool allowsPointer(const Heap &Memory, const abstract::ValueSet &Own,
                            const Datum &Actual) {
    const Object *Target =
        Actual.Origin.is(Tag::Kind::Address) ? &Memory[Actual.Origin] : nullptr;
    if (Target && !Target->IsAlive && Own.MayDangle)
      return true;
    bool IsBare = !Target || Target->isOutside();
    auto It = Own.Offsets.find(IsBare ? nullptr : Target->Site);
    return It != Own.Offsets.end() &&
           It->second.contains(Actual.Bits - (IsBare ? 0 : Target->Base));
  }

  const abstract::Invariants &Allowed;
};

struct Sample {
  InputStreams Inputs;
  uint64_t Steps;
};

/// Says what is wrong, or else how much was compared.
std::string compare(Image &Program, MutableArrayRef<Sample> Samples,
                    const abstract::Invariants &Allowed,
                    const abstract::Findings &Found, double Deadline) {
  Auditor Watcher(Allowed);
  // The later ones get further.
  for (Sample &Each : reverse(Samples)) {
    Machine Trial(Program, Each.Inputs, &Watcher);
    Trial.runUntil(Deadline, Each.Steps);
    if (const Instruction *I = Watcher.Stray)
      return formatv("failed: '{0}' at {1} is outside its invariant", *I,
                     locate(*I).str());
    if (std::optional<PropertyId> Id = Trial.Result.Failed;
        Id && !Found.MayFail.test(*Id))
      return "failed: a run violates the proved property at " +
             Program.P.Properties[*Id].Where.str();
  }
  return formatv("passed: {0} values in {1} runs", Watcher.Compared,
                 Samples.size());
}

} // namespace

void audit(const Task &Work) {
  double Seconds = Work.Opts.secondsLeft();
  Image Program(Work.Code, Work.Events);
  Explorer Trials(Program, Work.Opts);
  std::vector<Sample> Samples;
  Trials.run(Seconds * ExplorationShare,
             [&](InputStreams &Inputs, const Execution &Run) {
               Samples.push_back({Inputs, Run.Steps + 1});
             });

  for (auto [Position, Level] : enumerate(abstract::Levels)) {
    abstract::Invariants Allowed;
    abstract::Analyser Analysis(Work.Code, Level);
    Analysis.Table.HasStrayPointers = Work.Opts.IsCbmcHarness;
    Analysis.Record = &Allowed;
    Analysis.IsRecorded = [](const Value &) { return true; };
    Analysis.IsConcrete = true;
    if (std::optional<abstract::Findings> Found = Analysis.run())
      Work.Book.warn(
          formatv("the audit of analysis {0} {1}", Position + 1,
                  compare(Program, Samples, Allowed, *Found,
                          clockSeconds() + Seconds * ComparisonShare)));
    if (Analysis.isFinest())
      break;
  }
  Work.Book.close("an audit gives no verdicts");
}

} // namespace hornbeam
