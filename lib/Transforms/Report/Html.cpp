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
.line { display: flex; font: 13px/1.5 ui-monospace, monospace }
.line > span { flex: none; width: 3rem; padding-right: 1rem; text-align: right;
  color: var(--faint); user-select: none }
.line > code { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere }
.line:target { background: #d4a72c40 }
.note { margin: .25rem 1rem .4rem 4rem; padding: .2rem .7rem; font-size: 14px;
  border-left: 3px solid var(--own); background: #80808018; overflow-wrap: anywhere }
.note ol { margin: .2rem 0; padding-left: 2rem } .note a { color: var(--faint) }
</style></head><body>
<h1>Hornbeam report</h1>
)";

std::string escaped(StringRef Bytes) {
  std::string Text;
  raw_string_ostream OS(Text);
  printHTMLEscaped(toUnicode(Bytes), OS);
  return Text;
}

class Page {
public:
  Page(const Report &Result, raw_ostream &OS)
      : Result(Result), Findings(Result.shown()), OS(OS) {
    for (const Finding &F : Findings) {
      file(F.Subject.Where);
      for (const Note &N : F.Trace)
        file(N.Where);
    }
    for (const Invariant &I : Result.Invariants)
      file(I.Where).Notes.emplace(
          I.Where.Line, box("invariant", I.IsSummary ? "summary" : "invariant",
                            "<code>" + escaped(I.expression()) + "</code>"));
    for (const Finding &F : Findings)
      file(F.Subject.Where).Notes.emplace(F.Subject.Where.Line, box(F));
  }

  void print() {
    OS << Head << "<p id=\"summary\">" << escaped(Result.summary())
       << "</p>\n<table id=\"verdicts\">\n";
    for (Outcome Shown : {Outcome::Violated, Outcome::Unknown, Outcome::Proved,
                          Outcome::Unreachable})
      for (const Finding &F : Findings)
        if (F.Result == Shown)
          OS << "<tr class=\"" << outcomeName(Shown) << "\"><td><b>"
             << outcomeName(Shown) << "</b><td>" << link(F.Subject.Where)
             << "<td><code>"
             << escaped(F.Subject.Condition.empty() ? kindName(F.Subject.Kind)
                                                    : F.Subject.Condition)
             << "</code>\n";
    OS << "</table>\n";
    printList("Warnings", Result.Warnings);
    for (const auto &[Name, Shown] : Files)
      printFile(Name, Shown);
    printList("Assumed", Result.Assumptions);
    OS << "</body></html>\n";
  }

private:
  struct File {
    size_t Number;
    /// By the line that they follow.
    std::multimap<size_t, std::string> Notes;
  };

  File &file(const SourceLocation &Where) {
    return Files.try_emplace(Where.File, File{Files.size(), {}}).first->second;
  }

  std::string link(const SourceLocation &Where) {
    return "<a href=\"#f" + utostr(file(Where).Number) + "-" +
           utostr(Where.Line) + "\">" +
           escaped(SourceLocation{Where.File, Where.Line}.str()) + "</a>";
  }

  static std::string box(StringRef Class, StringRef Label, const Twine &Body) {
    return ("<div class=\"note " + Class + "\"><b>" + Label + "</b> " + Body +
            "</div>\n")
        .str();
  }

  std::string box(const Finding &F) {
    std::string Steps;
    for (const Note &N : F.Trace)
      Steps += "<li>" + link(N.Where) + " " + escaped(N.Message);
    return box(outcomeName(F.Result), outcomeName(F.Result),
               escaped(F.sentence()) +
                   (Steps.empty() ? "" : "<ol>" + Steps + "</ol>"));
  }

  void printList(StringRef Title, ArrayRef<std::string> Items) {
    if (Items.empty())
      return;
    OS << "<h2>" << Title << "</h2>\n<ul>\n";
    for (const std::string &Item : Items)
      OS << "<li>" << escaped(Item) << '\n';
    OS << "</ul>\n";
  }

  void printFile(const std::string &Name, const File &Shown) {
    OS << "<h2>" << escaped(Name) << "</h2>\n<div class=\"file\">\n";
    auto Next = Shown.Notes.begin();
    for (auto [Index, Line] : enumerate(Source.lines(Name))) {
      OS << "<div class=\"line\" id=\"f" << Shown.Number << '-' << Index + 1
         << "\"><span>" << Index + 1 << "</span><code>" << escaped(Line)
         << "</code></div>\n";
      for (; Next != Shown.Notes.end() && Next->first <= Index + 1; ++Next)
        OS << Next->second;
    }
    // The file may be missing, or shorter than it was.
    for (; Next != Shown.Notes.end(); ++Next)
      OS << Next->second;
    OS << "</div>\n";
  }

  const Report &Result;
  std::vector<Finding> Findings;
  raw_ostream &OS;
  SourceText Source;
  std::map<std::string, File> Files;
};

} // namespace

void Report::printHtml(raw_ostream &OS) const { Page(*this, OS).print(); }

} // namespace hornbeam
