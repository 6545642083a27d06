//===- Text.cpp - Compiler-style diagnostics ------------------------------===//

#include "SourceText.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace hornbeam {
namespace {

/// The colours are clang's.
constexpr StringLiteral Bold = "1", Red = "1;31", Green = "1;32",
                        Magenta = "1;35", Cyan = "1;36";

class TextPrinter {
public:
  TextPrinter(raw_ostream &OS, bool HasColour) : OS(OS), HasColour(HasColour) {}

  void paint(StringRef Colour, const Twine &Text) {
    if (HasColour)
      OS << "\033[" << Colour << 'm';
    OS << Text;
    if (HasColour)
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

private:
  raw_ostream &OS;
  bool HasColour;
  SourceText Source;
};

} // namespace

void Report::printText(raw_ostream &OS, TextStyle Style) const {
  TextPrinter Printer(OS, Style.HasColour);
  for (const Finding &F : Findings) {
    std::string Headline = F.headline();
    if (Headline.empty())
      continue;
    bool IsError = F.Result == Outcome::Violated && Style.ViolationsAreErrors;
    Printer.paint(Bold, F.Subject.Where.str() + ": ");
    Printer.paint(IsError ? Red : Magenta, IsError ? "error: " : "warning: ");
    Printer.paint(Bold, Headline);
    OS << '\n';
    Printer.quote(F.Subject.Where);
    for (const std::string &Line : F.noteLines())
      OS << Line << '\n';
  }
  for (const Invariant &I : Invariants) {
    Printer.paint(Bold, I.Where.str() + ": ");
    Printer.paint(Cyan, "note: ");
    OS << I.sentence() << '\n';
  }
  for (const std::string &Warning : Warnings) {
    Printer.paint(Magenta, "warning: ");
    OS << Warning << '\n';
  }
  for (const std::string &Assumption : Assumptions)
    OS << "assumed: " << Assumption << '\n';
  Printer.paint(count(Outcome::Violated)  ? Red
                : count(Outcome::Unknown) ? Magenta
                                          : Green,
                summary());
  OS << '\n';
}

} // namespace hornbeam
