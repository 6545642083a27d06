//===- Dot.cpp - Pictures for Graphviz ------------------------------------===//

#include "hornbeam/Horn/Format/Dot.h"
#include "TermPrinter.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static std::string quoted(StringRef Text) {
  std::string Result = "\"";
  for (char C : Text) {
    if (C == '"' || C == '\\')
      Result += '\\';
    Result += C == '&' ? "&amp;" : std::string(1, C);
  }
  return Result + '"';
}

void drawClauses(llvm::raw_ostream &OS, const System &S) {
  OS << "digraph clauses {\n  false [shape=doubleoctagon];\n";
  for (auto [Id, P] : llvm::enumerate(S.Predicates))
    OS << "  p" << Id
       << " [label=" << quoted(P.Name + "/" + std::to_string(P.Params.size()))
       << "];\n";
  for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
    OS << "  c" << Id << " [shape=box, label=" << Id << "];\n";
    for (const Atom &A : C.Body)
      OS << "  p" << A.Pred << " -> c" << Id << ";\n";
    OS << "  c" << Id << " -> "
       << (C.Head ? "p" + std::to_string(C.Head->Pred) : "false") << ";\n";
  }
  OS << "}\n";
}

void drawDerivation(llvm::raw_ostream &OS, const System &S,
                    const Derivation &D) {
  GlobalNames Names(S);
  TermPrinter Printer(Names);
  auto Show = [&](ArrayRef<Term> List) {
    for (const Term &Symbol : variablesOf(List))
      if (!Printer.isDeclared(Symbol))
        Printer.declare(Symbol);
    std::string Text;
    llvm::raw_string_ostream Out(Text);
    llvm::interleaveComma(List, Out,
                          [&](const Term &T) { Printer.print(Out, T); });
    return Text;
  };

  OS << "digraph derivation {\n  node [shape=box];\n";
  for (auto [Id, Current] : llvm::enumerate(D.Steps)) {
    if (Current.Rule == Step::Kind::Enter)
      OS << "  subgraph cluster" << Id << " {\n  label="
         << quoted(Show(Current.Index) + " < " + Show(Current.Count)) << ";\n";
    if (Current.Rule == Step::Kind::Leave)
      OS << "  }\n";
    const std::optional<Atom> &Fact = Current.Fact;
    std::string Label =
        Fact ? S.Predicates[Fact->Pred].Name + "(" + Show(Fact->Args) + ")"
             : "false";
    if (Current.Rule == Step::Kind::Apply)
      Label += " by " + std::to_string(Current.Applied);
    OS << "  s" << Id << " [label=" << quoted(Label) << "];\n";
  }
  // An edge inside a frame would pull its ends into it.
  for (auto [Id, Current] : llvm::enumerate(D.Steps))
    for (StepId Premise : Current.Premises)
      OS << "  s" << Premise << " -> s" << Id << ";\n";
  OS << "}\n";
}

} // namespace hornbeam
