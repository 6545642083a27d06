//===- Text.cpp - Compiler-style diagnostics ------------------------------===//

#include "SourceText.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace hornbeam {
namespace {

/// The colours are clang's.
constexpr StringLiteral Bold = "1", Red = "1;31", Green = "1;32",
                        Magenta = "1;35", Cyan = "1;36";

/// Up to this many of a sort, each is shown in full. --verbose has no limits.
constexpr size_t MaxTraces = 10, MaxUnknowns = 10, MaxUnreachable = 10;
/// The same for the parts of the summary of many unknowns.
constexpr size_t MaxCauses = 6, MaxFunctions = 6, MaxLines = 5, MaxAdvice = 3;
constexpr size_t MaxAlikeAssumptions = 3;

using Findings = std::vector<const Finding *>;

/// The groups with the most come first.
template <typename KeyOf>
std::vector<Findings> groupBy(const Findings &All, KeyOf Key) {
  std::map<std::string, size_t> Positions;
  std::vector<Findings> Groups;
  for (const Finding *F : All) {
    auto [Entry, IsNew] = Positions.try_emplace(Key(*F), Groups.size());
    (IsNew ? Groups.emplace_back() : Groups[Entry->second]).push_back(F);
  }
  // The findings lie in the order of the source.
  sort(Groups, [](const Findings &A, const Findings &B) {
    return std::pair(B.size(), A.front()) < std::pair(A.size(), B.front());
  });
  return Groups;
}

std::vector<Findings> groupByFunction(const Findings &All) {
  return groupBy(All, [](const Finding &F) {
    return F.Subject.Where.File + '\n' + F.Subject.Where.Function;
  });
}

size_t countAll(ArrayRef<Findings> Groups) {
  size_t Count = 0;
  for (const Findings &Group : Groups)
    Count += Group.size();
  return Count;
}

std::string listLines(const Findings &InOneFile) {
  std::set<unsigned> Lines;
  for (const Finding *F : InOneFile)
    Lines.insert(F->Subject.Where.Line);
  std::vector<std::string> Shown;
  for (unsigned Line : Lines)
    if (Shown.size() <= MaxLines)
      Shown.push_back(Shown.size() < MaxLines ? utostr(Line) : "...");
  return (Lines.size() == 1 ? "line " : "lines ") + join(Shown, ", ");
}

class TextPrinter {
public:
  TextPrinter(const Report &Result, raw_ostream &OS, TextStyle Style)
      : Result(Result), OS(OS), Style(Style) {}

  void print() {
    printViolations();
    printUnknowns();
    printUnreachable();
    for (const Invariant &I : Result.Invariants)
      note(I.Where, I.sentence());
    for (const std::string &Warning : Result.Warnings) {
      paint(Magenta, "warning: ");
      OS << Warning << '\n';
    }
    printAssumptions();
    paint(Result.countNew(Outcome::Violated)  ? Red
          : Result.countNew(Outcome::Unknown) ? Magenta
                                              : Green,
          Result.summary());
    OS << '\n';
  }

private:
  Findings select(Outcome Wanted) const {
    Findings Chosen;
    for (const Finding &F : Result.Findings)
      if (F.Result == Wanted && Result.isShown(F) &&
          (F.Excused == Excuse::None || Result.IsVerbose))
        Chosen.push_back(&F);
    return Chosen;
  }
  size_t limit(size_t Usual) const {
    return Result.IsVerbose ? SIZE_MAX : Usual;
  }

  void printViolations() {
    Findings All = select(Outcome::Violated);
    for (auto [Position, F] : enumerate(All)) {
      headline(*F);
      if (Position >= limit(MaxTraces))
        continue;
      quote(F->Subject.Where);
      for (const std::string &Line : F->noteLines(Result.IsVerbose))
        OS << Line << '\n';
    }
    if (All.size() > limit(MaxTraces))
      note({}, "--verbose has the traces of the last " +
                   counted(All.size() - MaxTraces, "violation"));
  }

  void printUnknowns() {
    Findings All = select(Outcome::Unknown);
    if (All.size() <= limit(MaxUnknowns)) {
      for (const Finding *F : All) {
        headline(*F);
        quote(F->Subject.Where);
        advise({F});
      }
      return;
    }
    std::vector<Findings> Causes = groupBy(All, std::mem_fn(&Finding::Reason));
    for (const Findings &Alike : ArrayRef(Causes).take_front(MaxCauses))
      printCause(Alike);
    if (Causes.size() > MaxCauses)
      note({}, utostr(countAll(ArrayRef(Causes).drop_front(MaxCauses))) +
                   " more have " +
                   counted(Causes.size() - MaxCauses, "other cause"));
    note({}, "--verbose lists each of the " + utostr(All.size()) + " unknowns");
  }

  void printCause(const Findings &Alike) {
    paint(Magenta, "warning: ");
    paint(Bold, utostr(Alike.size()) + " unknown: " + Alike.front()->Reason);
    OS << '\n';
    std::vector<Findings> Functions = groupByFunction(Alike);
    for (const Findings &Own : ArrayRef(Functions).take_front(MaxFunctions))
      note(Own.front()->Subject.Where, utostr(Own.size()) + " in '" +
                                           Own.front()->Subject.Where.Function +
                                           "', at " + listLines(Own));
    if (Functions.size() > MaxFunctions)
      note({}, utostr(countAll(ArrayRef(Functions).drop_front(MaxFunctions))) +
                   " more in " +
                   counted(Functions.size() - MaxFunctions, "other function"));
    advise(Alike);
  }

  /// The advice that most of them share, unless it has been given.
  void advise(const Findings &Open) {
    MapVector<std::string, size_t, std::map<std::string, unsigned>> Votes;
    for (const Finding *F : Open)
      for (const Note &N : F->Advice)
        if (Result.IsVerbose || !Given.contains(N.str()))
          ++Votes[N.str()];
    std::multimap<size_t, std::string, std::greater<>> Ranked;
    for (const auto &[Line, Count] : Votes)
      Ranked.emplace(Count, Line);
    for (auto [Position, Line] : enumerate(make_second_range(Ranked)))
      if (Position < limit(MaxAdvice)) {
        Given.insert(Line);
        OS << Line << '\n';
      }
  }

  void printUnreachable() {
    Findings Uncalled;
    size_t Named = 0;
    for (const Finding *F : select(Outcome::Unreachable)) {
      if (!F->Reason.empty()) {
        headline(*F);
        quote(F->Subject.Where);
      } else if (F->IsUncalled && !Result.IsVerbose) {
        Uncalled.push_back(F);
      } else if (Named++ < limit(MaxUnreachable)) {
        note(F->Subject.Where, F->sentence());
      }
    }
    if (Named > limit(MaxUnreachable))
      note({}, "--verbose names " + utostr(Named - MaxUnreachable) +
                   " more that cannot be reached");
    if (!Uncalled.empty())
      note({}, utostr(Uncalled.size()) + " unreachable in " +
                   counted(groupByFunction(Uncalled).size(), "function") +
                   " that the entry never calls");
  }

  /// Many that differ only in the name that they start with make one line.
  void printAssumptions() {
    auto Predicate = [](StringRef Text) {
      return Text.starts_with("'") ? Text.split("' ").second : Text;
    };
    MapVector<StringRef, std::vector<StringRef>> Alike;
    for (StringRef Text : Result.Assumptions)
      Alike[Predicate(Text)].push_back(Text);
    for (const auto &[Shared, Texts] : Alike) {
      if (Texts.size() <= limit(MaxAlikeAssumptions)) {
        for (StringRef Text : Texts)
          OS << "assumed: " << Text << '\n';
        continue;
      }
      OS << "assumed: each of "
         << join(map_range(Texts,
                           [&](StringRef Text) {
                             return Text.drop_back(Shared.size() + 1);
                           }),
                 ", ")
         << ' ' << Shared << '\n';
    }
  }

  void headline(const Finding &F) {
    bool IsError = F.Result == Outcome::Violated && Style.ViolationsAreErrors &&
                   F.Excused == Excuse::None;
    paint(Bold, F.Subject.Where.str() + ": ");
    paint(IsError ? Red : Magenta, IsError ? "error: " : "warning: ");
    paint(Bold, F.headline());
    OS << F.excuseInWords() << '\n';
  }

  void note(const SourceLocation &Where, const Twine &Text) {
    if (!Where.File.empty())
      paint(Bold, Where.str() + ": ");
    paint(Cyan, "note: ");
    OS << Text << '\n';
  }

  void paint(StringRef Colour, const Twine &Text) {
    if (Style.HasColour)
      OS << "\033[" << Colour << 'm';
    OS << Text;
    if (Style.HasColour)
      OS << "\033[0m";
  }

  /// Prints the line with a caret, if the file can be read.
  void quote(const SourceLocation &Where) {
    ArrayRef<StringRef> Lines = Source.lines(Where.File);
    if (Where.Line == 0 || Where.Line > Lines.size())
      return;
    StringRef Line = Lines[Where.Line - 1].rtrim();
    StringRef Before = Line.take_front(Where.Column - 1);
    if (Line.consume_front("\xEF\xBB\xBF"))
      Before = Before.substr(3);
    OS << format("%5u | ", Where.Line) << toUnicode(Line) << '\n';
    if (Where.Column == 0)
      return;
    OS << "      | ";
    for (char C : toUnicode(Before))
      if ((C & 0xC0) != 0x80) // One column per character.
        OS << (C == '\t' ? C : ' ');
    paint(Green, "^");
    OS << '\n';
  }

  const Report &Result;
  raw_ostream &OS;
  const TextStyle Style;
  SourceText Source;
  std::set<std::string> Given;
};

} // namespace

void Report::printText(raw_ostream &OS, TextStyle Style) const {
  TextPrinter(*this, OS, Style).print();
}

} // namespace hornbeam
