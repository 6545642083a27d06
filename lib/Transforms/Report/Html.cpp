//===- Html.cpp - The report as one page ----------------------------------===//

#include "SourceText.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

// The policy forbids every script and every request, whatever the source holds.
constexpr StringLiteral Head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hornbeam report</title>
<style>
:root { color-scheme: light dark; --ink: #1f2328; --paper: #fff; --rule: #d0d7de;
  --faint: #656d76; --proved: #1a7f37; --violated: #cf222e; --unknown: #9a6700;
  --invariant: #0969da }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --paper: #0d1117;
  --rule: #30363d; --faint: #8d96a0; --proved: #3fb950; --violated: #f85149;
  --unknown: #d29922; --invariant: #58a6ff } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 1.5rem auto;
  padding: 0 1rem; color: var(--ink); background: var(--paper) }
h1 { font-size: 1.4rem; margin: 0 } h2 { font-size: 1rem; overflow-wrap: anywhere }
a { color: inherit } td { padding: .1rem .8rem .1rem 0; vertical-align: top }
.proved, .unreachable { --own: var(--proved) } .violated { --own: var(--violated) }
.unknown { --own: var(--unknown) } .invariant { --own: var(--invariant) }
b { color: var(--own) }
.file { border: 1px solid var(--rule); border-radius: 6px; padding: .5rem 0 }
.piece { content-visibility: auto; contain-intrinsic-size: auto 2000px }
#files { border-collapse: collapse; margin-bottom: 1rem }
#files tr { border-bottom: 1px solid var(--rule) }
#files th, #files td { padding: .15rem 0 .15rem 1.5rem; text-align: right }
#files th:first-child, #files td:first-child { padding-left: 0; text-align: left }
summary { cursor: pointer } details table { margin: .2rem 0 .5rem 1rem }
.line { display: flex; font: 13px/1.5 ui-monospace, monospace }
.line > span { flex: none; width: 3rem; padding-right: 1rem; text-align: right;
  color: var(--faint); user-select: none }
.line > code { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere }
.line > i { margin-left: auto; padding: 0 .7rem; white-space: nowrap;
  font: 12px/19px system-ui, sans-serif; color: var(--proved); user-select: none }
.line:target { background: #d4a72c40 }
.note { margin: .25rem 1rem .4rem 4rem; padding: .2rem .7rem; font-size: 14px;
  border-left: 3px solid var(--own); background: #80808018; overflow-wrap: anywhere }
.note ol, .note ul { margin: .2rem 0; padding-left: 2rem }
.note a, .aside { color: var(--faint) }
</style></head><body>
<h1>Hornbeam report</h1>
)";

std::string escaped(StringRef Bytes) {
  std::string Text;
  raw_string_ostream OS(Text);
  printHTMLEscaped(toUnicode(Bytes), OS);
  return Text;
}

constexpr Outcome WorstFirst[] = {Outcome::Violated, Outcome::Unknown,
                                  Outcome::Proved, Outcome::Unreachable};

/// The browser lays out only the pieces of this many lines that are in view.
constexpr size_t LinesPerPiece = 100;

/// Whether it is too common to have a row and a box of its own.
bool isRoutine(const Finding &F) {
  return F.Result == Outcome::Proved && !isStated(F.Subject.Kind);
}

class Page {
public:
  Page(const Report &Result, raw_ostream &OS)
      : Result(Result), Findings(Result.shown()), OS(OS) {
    for (const Finding &F : Findings) {
      ++file(F.Subject.Where).Counts[F.Result];
      for (const Note &N : concat<const Note>(F.Trace, F.Advice))
        if (!N.Where.File.empty())
          file(N.Where);
    }
    for (const Invariant &I : Result.Invariants)
      file(I.Where).Notes.emplace(
          I.Where.Line, box("invariant", I.IsSummary ? "summary" : "invariant",
                            "<code>" + escaped(I.expression()) + "</code>"));
    for (const Finding &F : Findings)
      if (const SourceLocation &Where = F.Subject.Where; isRoutine(F))
        file(Where).Proved[Where.Line].push_back(kindName(F.Subject.Kind));
      else
        file(Where).Notes.emplace(Where.Line, box(F));
  }

  void print() {
    OS << Head << "<p id=\"summary\">" << escaped(Result.summary()) << "</p>\n";
    printIndex();
    printVerdicts();
    printList("Warnings", Result.Warnings);
    for (const auto &[Name, Shown] : Files)
      printFile(Name, Shown);
    printList("Assumed", Result.Assumptions);
    OS << "</body></html>\n";
  }

private:
  struct File {
    size_t Number;
    std::map<Outcome, size_t> Counts;
    /// By the line that they follow.
    std::multimap<size_t, std::string> Notes;
    /// By line: the kinds of the checks that are proved.
    std::map<size_t, std::vector<StringRef>> Proved;
  };

  File &file(const SourceLocation &Where) {
    return Files.try_emplace(Where.File, File{Files.size()}).first->second;
  }

  std::string link(const SourceLocation &Where) {
    if (Where.File.empty())
      return "";
    return "<a href=\"#f" + utostr(file(Where).Number) +
           (Where.Line > 0 ? "-" + utostr(Where.Line) : "") + "\">" +
           escaped(SourceLocation{Where.File, Where.Line}.str()) + "</a>";
  }

  static std::string box(StringRef Class, StringRef Label, const Twine &Body) {
    return ("<div class=\"note " + Class + "\"><b>" + Label + "</b> " + Body +
            "</div>\n")
        .str();
  }

  std::string list(StringRef Tag, ArrayRef<Note> Notes) {
    std::string Items;
    for (const Note &N : Notes)
      Items += (N.IsAside ? "<li class=\"aside\">" : "<li>") + link(N.Where) +
               " " + escaped(N.Message);
    return Items.empty() ? ""
                         : ("<" + Tag + ">" + Items + "</" + Tag + ">").str();
  }

  std::string box(const Finding &F) {
    return box(outcomeName(F.Result), outcomeName(F.Result),
               escaped(F.sentence() + F.excuseInWords()) + list("ol", F.Trace) +
                   list("ul", F.Advice));
  }

  void printIndex() {
    OS << "<table id=\"files\">\n<tr><th>File";
    for (Outcome Shown : WorstFirst)
      OS << "<th>" << outcomeName(Shown);
    for (auto &[Name, Own] : Files) {
      OS << "\n<tr><td>" << link({Name});
      for (Outcome Shown : WorstFirst)
        if (size_t Count = Own.Counts[Shown])
          OS << "<td class=\"" << outcomeName(Shown) << "\"><b>" << Count
             << "</b>";
        else
          OS << "<td>";
    }
    OS << "\n</table>\n";
  }

  /// A long list starts folded, unless it is that of the violations.
  void printVerdicts() {
    constexpr size_t MaxUnfolded = 20;
    OS << "<div id=\"verdicts\">\n";
    for (Outcome Shown : WorstFirst) {
      auto Own = make_filter_range(Findings, [&](const Finding &F) {
        return F.Result == Shown && !isRoutine(F);
      });
      size_t Count = range_size(Own);
      if (Count == 0)
        continue;
      bool IsOpen = Count <= MaxUnfolded || Shown == Outcome::Violated;
      OS << "<details class=\"" << outcomeName(Shown) << '"'
         << (IsOpen ? " open" : "") << "><summary><b>" << Count << ' '
         << outcomeName(Shown) << "</b>"
         << (Count < Result.count(Shown) && !Result.IsFindingsOnly
                 ? ", besides the checks that are marked in the source"
                 : "")
         << "</summary><table>\n";
      for (const Finding &F : Own)
        OS << "<tr><td>" << link(F.Subject.Where) << "<td><code>"
           << escaped(F.Subject.Condition.empty() ? kindName(F.Subject.Kind)
                                                  : F.Subject.Condition)
           << "</code>" << escaped(F.excuseInWords()) << '\n';
      OS << "</table></details>\n";
    }
    OS << "</div>\n";
  }

  void printList(StringRef Title, ArrayRef<std::string> Items) {
    if (Items.empty())
      return;
    OS << "<h2>" << Title << "</h2>\n<ul>\n";
    for (const std::string &Item : Items)
      OS << "<li>" << escaped(Item) << '\n';
    OS << "</ul>\n";
  }

  void printLine(const File &Shown, size_t Number, StringRef Text) {
    OS << "<div class=\"line\" id=\"f" << Shown.Number << '-' << Number
       << "\"><span>" << Number << "</span><code>" << escaped(Text)
       << "</code>";
    if (auto Own = Shown.Proved.find(Number); Own != Shown.Proved.end())
      OS << "<i title=\"" << join(Own->second, ", ") << "\">"
         << Own->second.size() << " proved</i>";
    OS << "</div>\n";
  }

  void printFile(const std::string &Name, const File &Shown) {
    OS << "<section id=\"f" << Shown.Number << "\"><h2>" << escaped(Name)
       << "</h2>\n<div class=\"file\"><div class=\"piece\">\n";
    auto Next = Shown.Notes.begin();
    for (auto [Index, Line] : enumerate(Source.lines(Name))) {
      if (Index > 0 && Index % LinesPerPiece == 0)
        OS << "</div><div class=\"piece\">\n";
      printLine(Shown, Index + 1, Line);
      for (; Next != Shown.Notes.end() && Next->first <= Index + 1; ++Next)
        OS << Next->second;
    }
    // The file may be missing, or shorter than it was.
    for (; Next != Shown.Notes.end(); ++Next)
      OS << Next->second;
    OS << "</div></div></section>\n";
  }

  const Report &Result;
  const std::vector<Finding> Findings;
  raw_ostream &OS;
  SourceText Source;
  std::map<std::string, File> Files;
};

} // namespace

void Report::printHtml(raw_ostream &OS) const { Page(*this, OS).print(); }

} // namespace hornbeam
