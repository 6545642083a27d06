//===- Report.cpp - What every format says --------------------------------===//

#include "hornbeam/Transforms/Report.h"
#include "Report/SourceText.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace hornbeam {

StringRef outcomeName(Outcome Result) {
  constexpr const char *Names[] = {"proved", "violated", "unreachable",
                                   "unknown"};
  return Names[static_cast<size_t>(Result)];
}

std::string SourceLocation::str() const {
  return File + (Line ? ":" + utostr(Line) : "") +
         (Line && Column ? ":" + utostr(Column) : "");
}

std::string Note::str() const {
  return (Where.File.empty() ? "" : Where.str() + ": ") + "note: " + Message;
}

StringRef nounFor(PropertyKind Kind) {
  switch (Kind) {
  case PropertyKind::Requires:
    return "precondition";
  case PropertyKind::Ensures:
    return "postcondition";
  default:
    return isStated(Kind) ? kindName(Kind) : "check";
  }
}

static std::string assertionName(const Property &P) {
  std::string Noun = nounFor(P.Kind).str();
  return P.Condition.empty() ? "this " + Noun : Noun + " '" + P.Condition + "'";
}

std::string Finding::headline() const {
  constexpr const char *Failures[] = {
      "",
      "this operation can overflow",
      "this can divide by zero",
      "this shift's count can be out of range",
      "this access can be out of bounds",
      "this pointer can be null",
      "this can use or free memory that is not allocated",
      "this block can be lost before it is freed",
      "this can depend on memory that was never written",
      "this index can be past its own array",
      "these ranges can overlap",
      "this can write to a constant",
      "this code is marked unreachable, but can be reached",
      "this access can race with another thread's",
      "this can wait for ever, as every other thread does"};
  bool IsAssertion = isStated(Subject.Kind);
  const char *Failure =
      IsAssertion ? "" : Failures[static_cast<size_t>(Subject.Kind)];
  std::string Name = assertionName(Subject);
  if (Result == Outcome::Violated)
    return (IsAssertion ? Name + " can fail" : Failure) +
           (Fault.empty() ? "" : ": " + Fault);
  if (Result == Outcome::Unknown)
    return "could not decide whether " +
           (IsAssertion ? Name + " holds" : Failure) + ": " + Reason;
  return Reason.empty() ? "" : Name + " is unreachable, but " + Reason;
}

std::string Finding::sentence() const {
  if (std::string Headline = headline(); !Headline.empty())
    return Headline;
  return (isStated(Subject.Kind)
              ? assertionName(Subject)
              : "this " + kindName(Subject.Kind).str() + " check") +
         " is " + outcomeName(Result).str();
}

std::string Finding::excuseInWords() const {
  return Excused == Excuse::Ignored      ? " (ignored: " + Justification + ")"
         : Excused == Excuse::InBaseline ? " (in the baseline)"
                                         : "";
}

std::vector<std::string> Finding::noteLines(bool IsWhole) const {
  constexpr size_t ShownAtEachEnd = 10;
  std::vector<std::string> Lines;
  for (const Note &N : Trace)
    if (IsWhole || !N.IsAside)
      Lines.push_back(N.str());
  size_t Shown = Lines.size(), Asides = Trace.size() - Shown;
  if (!IsWhole && Shown > 2 * ShownAtEachEnd + 1) {
    auto Gap = Lines.erase(Lines.begin() + ShownAtEachEnd,
                           Lines.end() - ShownAtEachEnd);
    Lines.insert(Gap, "note: " + utostr(Shown - 2 * ShownAtEachEnd) +
                          " more notes are in --verbose");
  }
  if (Asides > 0)
    Lines.push_back("note: --verbose adds " + counted(Asides, "step") +
                    " that the failure does not depend on");
  return Lines;
}

std::string Invariant::expression() const { return join(Conjuncts, " && "); }

std::string Invariant::sentence() const {
  return (IsSummary ? "summary of '" + Where.Function + "': "
                    : "loop invariant: ") +
         expression();
}

void Report::add(const Invariant &New) {
  auto Key = [](const Invariant &I) { return std::tie(I.Where, I.IsSummary); };
  auto Place = partition_point(
      Invariants, [&](const Invariant &I) { return Key(I) < Key(New); });
  if (Place == Invariants.end() || Key(*Place) != Key(New))
    Place = Invariants.insert(Place, {New.Where, New.IsSummary, {}});
  for (const std::string &Part : New.Conjuncts)
    if (!is_contained(Place->Conjuncts, Part))
      Place->Conjuncts.push_back(Part);
}

std::vector<Finding> Report::shown() const {
  std::vector<Finding> Kept;
  copy_if(Findings, std::back_inserter(Kept),
          [&](const Finding &F) { return isShown(F); });
  return Kept;
}

size_t Report::count(Outcome Result) const {
  return count_if(Findings,
                  [&](const Finding &F) { return F.Result == Result; });
}

size_t Report::countNew(Outcome Result) const {
  return count_if(Findings, [&](const Finding &F) {
    return F.Result == Result && F.Excused == Excuse::None;
  });
}

std::string Report::summary() const {
  size_t Assertions = count_if(Findings, [](const Finding &F) {
    return F.Subject.Kind == PropertyKind::Assertion;
  });
  size_t Contracts = count_if(
      Findings, [](const Finding &F) { return isContract(F.Subject.Kind); });
  size_t Checks = Findings.size() - Assertions - Contracts;
  std::string Text = counted(Assertions, "assertion");
  if (Contracts > 0)
    Text += (Checks > 0 ? ", " : " and ") + counted(Contracts, "contract");
  if (Checks > 0)
    Text += " and " + counted(Checks, "check");
  const char *Separator = ": ";
  for (Outcome Result : {Outcome::Proved, Outcome::Violated,
                         Outcome::Unreachable, Outcome::Unknown})
    if (count(Result) > 0)
      Text += formatv("{0}{1} {2}", std::exchange(Separator, ", "),
                      count(Result), outcomeName(Result));
  Separator = "; ";
  for (auto [Kind, Words] : {std::pair(Excuse::Ignored, "ignored"),
                             {Excuse::InBaseline, "in the baseline"}})
    if (size_t Count = llvm::count(
            map_range(Findings, std::mem_fn(&Finding::Excused)), Kind))
      Text +=
          formatv("{0}{1} {2}", std::exchange(Separator, ", "), Count, Words);
  // A deterministic run has no time.
  return Seconds > 0 ? Text + formatv(" ({0:f2} s)", Seconds).str() : Text;
}

std::string Report::print(ReportFormat Format, TextStyle Style) const {
  std::string Text;
  raw_string_ostream OS(Text);
  switch (Format) {
  case ReportFormat::Text:
    printText(OS, Style);
    break;
  case ReportFormat::Json:
    printJson(OS);
    break;
  case ReportFormat::Sarif:
    printSarif(OS);
    break;
  case ReportFormat::Html:
    printHtml(OS);
    break;
  }
  return Text;
}

} // namespace hornbeam
