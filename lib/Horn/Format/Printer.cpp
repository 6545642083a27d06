//===- Printer.cpp - Printing systems and certificates --------------------===//

#include "TermPrinter.h"
#include "hornbeam/Horn/Format/SmtLib.h"

using llvm::raw_ostream;

namespace hornbeam {

static void printAtom(raw_ostream &OS, const System &S,
                      const std::optional<Atom> &A,
                      function_ref<void(const Term &)> PrintArg) {
  if (!A) {
    OS << "false";
    return;
  }
  OS << (A->Args.empty() ? "" : "(") << quoteSymbol(S.Predicates[A->Pred].Name);
  for (const Term &Arg : A->Args) {
    OS << ' ';
    PrintArg(Arg);
  }
  OS << (A->Args.empty() ? "" : ")");
}

static void printClause(raw_ostream &OS, const System &S, const Clause &C,
                        TermPrinter &Printer) {
  auto PrintTerm = [&](const Term &T) { Printer.printShared(OS, T); };
  Terms Constraints = conjuncts(C.Constraint);
  size_t Premises = C.Body.size() + Constraints.size();

  OS << "(assert ";
  if (!C.Vars.empty()) {
    OS << "(forall ";
    Printer.printDeclarations(OS, C.Vars);
    OS << "\n  ";
  }
  Terms Roots = concat({Constraints, C.headArgs(), C.bodyArgs()});
  Printer.withSharing(OS, Roots, [&] {
    OS << (Premises == 0 ? "(=> true" : Premises == 1 ? "(=>" : "(=> (and");
    for (const Atom &A : C.Body)
      printAtom(OS << ' ', S, A, PrintTerm);
    for (const Term &Constraint : Constraints)
      Printer.printShared(OS << ' ', Constraint);
    OS << (Premises > 1 ? ")" : "") << "\n      ";
    printAtom(OS, S, C.Head, PrintTerm);
    OS << ')';
  });
  OS << (C.Vars.empty() ? ")\n" : "))\n");
}

static void printSystem(raw_ostream &OS, const System &S, Spelling Style) {
  GlobalNames Names(S, Style);
  OS << "(set-logic HORN)\n";
  printDatatypes(OS, Names.Datatypes);
  for (const Predicate &P : S.Predicates) {
    OS << "(declare-fun " << quoteSymbol(P.Name) << " (";
    llvm::interleave(
        P.Params, OS, [&](const Term &T) { OS << sortText(T.get_sort()); },
        " ");
    OS << ") Bool)\n";
  }
  for (const Clause &C : S.Clauses) {
    TermPrinter Printer(Names);
    printClause(OS, S, C, Printer);
  }
  OS << "(check-sat)\n";
}

void printSystem(raw_ostream &OS, const System &S) {
  printSystem(OS, S, Spelling::Standard);
}

std::string fingerprint(const System &S) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printSystem(OS, S, Spelling::OfFirstRelease);
  return Text;
}

static void printModel(raw_ostream &OS, const System &S, const Model &M) {
  GlobalNames Names(S);
  OS << "(\n";
  printMeasures(OS, M.Formulas, Names);
  for (auto [P, Formula] : llvm::zip_equal(S.Predicates, M.Formulas)) {
    TermPrinter Printer(Names);
    OS << "  (define-fun " << quoteSymbol(P.Name) << ' ';
    Printer.printDeclarations(OS, P.Params);
    Printer.print(OS << " Bool\n    ", Formula);
    OS << ")\n";
  }
  OS << ")\n";
}

static void printStep(raw_ostream &OS, const System &S, const Step &Current,
                      const GlobalNames &Names, TermPrinter &Printer) {
  printAtom(OS, S, Current.Fact, [&](const Term &T) { Printer.print(OS, T); });
  if (Current.Rule == Step::Kind::Apply)
    OS << " :clause " << Current.Applied;
  if (!Current.Premises.empty()) {
    llvm::interleave(Current.Premises, OS << " :from (", " ");
    OS << ')';
  }
  if (Current.Rule == Step::Kind::Enter) {
    Printer.print(OS << " :index ", Current.Index);
    Printer.print(OS << " :count ", Current.Count);
  }
  if (Current.Values.empty())
    return;
  TermPrinter Scope(Names);
  const char *Separator = " :with (";
  for (auto [Var, Value] :
       llvm::zip_equal(S.Clauses[Current.Applied].Vars, Current.Values)) {
    OS << std::exchange(Separator, " ") << '('
       << quoteSymbol(Scope.declare(Var)) << ' ';
    Printer.print(OS, Value);
    OS << ')';
  }
  OS << ')';
}

static void printDerivation(raw_ostream &OS, const System &S,
                            const Derivation &D) {
  GlobalNames Names(S);
  TermPrinter Printer(Names);
  OS << "(derivation :version " << DerivationFormatVersion << '\n';
  for (auto [Id, Current] : llvm::enumerate(D.Steps)) {
    bool IsEnter = Current.Rule == Step::Kind::Enter;
    bool IsApply = Current.Rule == Step::Kind::Apply;
    Terms Symbols = IsApply ? Terms() : variablesOf(D.fact(Id).Args);
    if (IsEnter)
      Symbols.insert(Symbols.begin(), Current.Index);
    for (const Term &T : Symbols)
      if (!Printer.isDeclared(T))
        OS << "  (declare-const " << quoteSymbol(Printer.declare(T)) << ' '
           << sortText(T.get_sort()) << ")\n";
    OS << (IsApply   ? "  (step "
           : IsEnter ? "  (enter "
                     : "  (leave ")
       << Id << ' ';
    printStep(OS, S, Current, Names, Printer);
    OS << ")\n";
  }
  OS << ")\n";
}

void printCertificate(raw_ostream &OS, const System &S,
                      const Certificate &Proof) {
  if (const auto *M = std::get_if<Model>(&Proof))
    printModel(OS, S, *M);
  else
    printDerivation(OS, S, std::get<Derivation>(Proof));
}

} // namespace hornbeam
