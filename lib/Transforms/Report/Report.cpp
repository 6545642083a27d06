//===- Report.cpp - Printing verdicts -------------------------------------===//

#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include <map>

using namespace llvm;

namespace hornbeam {

constexpr Outcome Outcomes[] = {Outcome::Proved, Outcome::Violated,
                                Outcome::Unreachable, Outcome::Unknown};

static StringRef outcomeName(Outcome Result) {
  constexpr const char *Names[] = {"proved", "violated", "unreachable",
                                   "unknown"};
  return Names[static_cast<size_t>(Result)];
}

std::string SourceLocation::str() const {
  return File + (Line ? ":" + utostr(Line) : "") +
         (Line && Column ? ":" + utostr(Column) : "");
}

std::string Finding::headline() const {
  constexpr const char *Failures[] = {
      "",
      "this operation can overflow",
      "this can divide by zero",
      "this shift's count can be out of range",
      "this access can be out of bounds",
      "this pointer can be null",
      "this can use or free memory that is not allocated"};
  const char *Failure = Failures[static_cast<size_t>(Subject.Kind)];
  bool IsAssertion = Subject.Kind == PropertyKind::Assertion;
  std::string Name = Subject.Condition.empty()
                         ? "this assertion"
                         : "assertion '" + Subject.Condition + "'";
  if (Result == Outcome::Violated)
    return IsAssertion ? Name + " can fail" : Failure;
  if (Result == Outcome::Unknown)
    return "could not decide whether " +
           (IsAssertion ? Name + " holds" : Failure) + ": " + Reason;
  return Reason.empty() ? "" : Name + " is unreachable, but " + Reason;
}

size_t Report::count(Outcome Result) const {
  return count_if(Findings,
                  [&](const Finding &F) { return F.Result == Result; });
}

namespace {

class SourceLines {
public:
  /// Prints the line with a caret, if the file can be read.
  void quote(raw_ostream &OS, const SourceLocation &Where) {
    auto [It, IsNew] = Files.try_emplace(Where.File);
    if (IsNew)
      if (auto Buffer = MemoryBuffer::getFile(Where.File)) {
        It->second.Buffer = std::move(*Buffer);
        It->second.Buffer->getBuffer().split(It->second.Lines, '\n');
      }
    if (Where.Line == 0 || Where.Line > It->second.Lines.size())
      return;
    StringRef Line = It->second.Lines[Where.Line - 1].rtrim();
    OS << format("%5u | ", Where.Line) << Line << '\n';
    if (Where.Column == 0)
      return;
    OS << "      | ";
    for (char C : Line.take_front(Where.Column - 1))
      if ((C & 0xC0) != 0x80) // One column per UTF-8 character.
        OS << (C == '\t' ? C : ' ');
    OS << "^\n";
  }

private:
  struct File {
    std::unique_ptr<MemoryBuffer> Buffer;
    SmallVector<StringRef, 0> Lines;
  };
  std::map<std::string, File> Files;
};

} // namespace

std::vector<std::string> Finding::noteLines() const {
  constexpr size_t ShownAtEachEnd = 10;
  std::vector<std::string> Lines;
  Lines.reserve(Trace.size());
  for (const Note &N : Trace)
    Lines.push_back(N.Where.str() + ": note: " + N.Message);
  if (Lines.size() > 2 * ShownAtEachEnd + 1) {
    auto Gap = Lines.erase(Lines.begin() + ShownAtEachEnd,
                           Lines.end() - ShownAtEachEnd);
    Lines.insert(Gap, "note: " + utostr(Trace.size() - 2 * ShownAtEachEnd) +
                          " more notes are in --format=json");
  }
  return Lines;
}

void Report::printText(raw_ostream &OS) const {
  SourceLines Source;
  for (const Finding &F : Findings) {
    std::string Headline = F.headline();
    if (Headline.empty())
      continue;
    OS << F.Subject.Where.str()
       << (F.Result == Outcome::Violated ? ": error: " : ": warning: ")
       << Headline << '\n';
    Source.quote(OS, F.Subject.Where);
    for (const std::string &Line : F.noteLines())
      OS << Line << '\n';
  }
  for (const std::string &Warning : Warnings)
    OS << "warning: " << Warning << '\n';
  for (const std::string &Assumption : Assumptions)
    OS << "assumed: " << Assumption << '\n';

  size_t Assertions = count_if(Findings, [](const Finding &F) {
    return F.Subject.Kind == PropertyKind::Assertion;
  });
  OS << Assertions << (Assertions == 1 ? " assertion" : " assertions");
  if (size_t Checks = Findings.size() - Assertions)
    OS << " and " << Checks << (Checks == 1 ? " check" : " checks");
  const char *Separator = ": ";
  for (Outcome Result : Outcomes)
    if (count(Result) > 0)
      OS << std::exchange(Separator, ", ") << count(Result) << ' '
         << outcomeName(Result);
  OS << format(" (%.2f s)\n", Seconds);
}

static std::string text(StringRef Bytes) {
  return json::isUTF8(Bytes) ? Bytes.str() : json::fixUTF8(Bytes);
}

static void printLocation(json::OStream &J, const SourceLocation &Where) {
  J.attribute("file", text(Where.File));
  J.attribute("line", Where.Line);
  J.attribute("column", Where.Column);
  J.attribute("function", text(Where.Function));
}

static void printFinding(json::OStream &J, const Finding &F) {
  printLocation(J, F.Subject.Where);
  J.attribute("kind", kindName(F.Subject.Kind));
  J.attribute("verdict", outcomeName(F.Result));
  if (!F.Subject.Condition.empty())
    J.attribute("condition", text(F.Subject.Condition));
  if (!F.Reason.empty())
    J.attribute("reason", text(F.Reason));
  if (F.Result != Outcome::Violated)
    return;
  J.attributeArray("trace", [&] {
    for (const Note &N : F.Trace)
      J.object([&] {
        printLocation(J, N.Where);
        J.attribute("message", text(N.Message));
        if (N.InputName.empty())
          return;
        J.attribute("input", text(N.InputName));
        J.attribute("value", N.InputValue);
      });
  });
}

void Report::printJson(raw_ostream &OS) const {
  json::OStream J(OS, 2);
  J.object([&] {
    J.attributeArray("results", [&] {
      for (const Finding &F : Findings)
        J.object([&] { printFinding(J, F); });
    });
    for (auto [Key, List] :
         {std::pair("assumptions", &Assumptions), {"warnings", &Warnings}})
      J.attribute(Key, json::Array(map_range(*List, text)));
    J.attributeBegin("seconds");
    J.rawValue([&](raw_ostream &Number) { Number << format("%.3f", Seconds); });
    J.attributeEnd();
  });
  OS << '\n';
}

} // namespace hornbeam
