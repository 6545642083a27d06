//===- TermPrinter.cpp - Printing terms, with their sharing ---------------===//

#include "TermPrinter.h"
#include "Operators.h"
#include "SExpr.h"
#include "llvm/ADT/StringExtras.h"

using llvm::raw_ostream;

namespace hornbeam {

GlobalNames::GlobalNames(const System &S, Spelling Style) : Style(Style) {
  for (const Predicate &P : S.Predicates)
    Taken.insert(P.Name);
  addDatatypes(datatypesIn(S));
}

void GlobalNames::addDatatypes(const Sorts &Others) {
  llvm::append_range(Datatypes, Others);
  for (const z3::sort &Each : Others)
    for (const Constructor &Case : constructorsOf(Each)) {
      if (!Taken.insert(Case.Make.name().str()).second)
        Overloaded.insert(Case.Make.name().str());
      for (const z3::func_decl &Selector : Case.Selectors)
        Taken.insert(Selector.name().str());
    }
}

std::string GlobalNames::quote(StringRef Name) const {
  return Style == Spelling::OfFirstRelease && isReservedWord(Name) &&
                 !isBuiltinName(Name)
             ? Name.str()
             : quoteSymbol(Name);
}

std::string TermPrinter::uniqueName(StringRef Wanted) {
  bool IsBarred = Globals.Style == Spelling::Standard && isSolversName(Wanted);
  std::string Base = (IsBarred ? "_" : "") + Wanted.str(), Name = Base;
  while (isBuiltinName(Name) || Globals.Taken.contains(Name) ||
         !Taken.try_emplace(Name, 0).second)
    Name = Base + "!" + std::to_string(++Taken[Base]);
  return Name;
}

std::string TermPrinter::declare(const Term &Variable) {
  std::string Name = uniqueName(baseName(Variable));
  Names[Variable] = Globals.quote(Name);
  return Name;
}

void TermPrinter::printDeclarations(raw_ostream &OS, ArrayRef<Term> Variables) {
  OS << '(';
  llvm::interleave(
      Variables, OS,
      [&](const Term &Variable) {
        OS << '(' << Globals.quote(declare(Variable)) << ' '
           << sortText(Variable.get_sort()) << ')';
      },
      " ");
  OS << ')';
}

static void printNumeral(raw_ostream &OS, const Term &T) {
  mpq_class Value = numberValue(T);
  if (T.is_bv()) {
    OS << "(_ bv" << Value.get_str() << ' ' << T.get_sort().bv_size() << ')';
    return;
  }
  std::string Text = mpz_class(abs(Value.get_num())).get_str();
  if (Value.get_den() != 1)
    Text = "(/ " + Text + ".0 " + Value.get_den().get_str() + ".0)";
  else if (T.is_real())
    Text += ".0";
  OS << (Value < 0 ? "(- " + Text + ")" : Text);
}

/// The same term without an operator that only Z3 has; null if there is none.
static Term standardForm(const Term &T) {
  if (T.op() == Z3_OP_BIT2BOOL) {
    unsigned Bit = Z3_get_decl_int_parameter(context(), T.decl(), 0);
    return T.arg(0).extract(Bit, Bit) == context().bv_val(1, 1);
  }
  if (!T.is_fpa() || !T.is_const())
    return {};
  z3::sort Sort = T.get_sort();
  Term Bits = T.op() == Z3_OP_FPA_NAN
                  ? context().bv_val(-1, Sort.fpa_ebits() + Sort.fpa_sbits())
                  : Term(Z3_mk_fpa_to_ieee_bv(context(), T)).simplify();
  return Term(Z3_mk_fpa_to_fp_bv(context(), Bits, Sort));
}

/// For a constructor, a selector or a tester of the constructor at \p Position.
static std::string datatypeSymbolText(const Term &T, unsigned Position,
                                      const GlobalNames &Globals) {
  std::string Name = quoteSymbol(T.decl().name().str());
  if (T.op() == Z3_OP_DT_ACCESSOR)
    return Name;
  if (T.op() != Z3_OP_DT_CONSTRUCTOR) {
    const Constructor &Case = constructorsOf(T.arg(0).get_sort())[Position];
    return "(_ is " + quoteSymbol(Case.Make.name().str()) + ")";
  }
  // The operands may not tell which type it makes.
  return originOf(T.get_sort()) ||
                 Globals.Overloaded.contains(T.decl().name().str())
             ? "(as " + Name + " " + sortText(T.get_sort()) + ")"
             : Name;
}

std::string TermPrinter::operatorText(const Term &T) const {
  if (std::optional<unsigned> Position = constructorIn(T))
    return datatypeSymbolText(T, *Position, Globals);
  if (auto It = Globals.Measures.find(measureIn(T));
      It != Globals.Measures.end())
    return quoteSymbol(It->second);
  z3::func_decl Decl = T.decl();
  std::string Name = Decl.name().str();
  switch (T.op()) {
  case Z3_OP_ITE:
    return "ite";
  case Z3_OP_IFF:
    return "=";
  case Z3_OP_BV2INT:
    return "bv2nat";
  case Z3_OP_FPA_RM_NEAREST_TIES_TO_EVEN:
    return "RNE";
  case Z3_OP_FPA_RM_TOWARD_ZERO:
    return "RTZ";
  case Z3_OP_FPA_RM_NEAREST_TIES_TO_AWAY:
    return "RNA";
  case Z3_OP_FPA_RM_TOWARD_POSITIVE:
    return "RTP";
  case Z3_OP_FPA_RM_TOWARD_NEGATIVE:
    return "RTN";
  case Z3_OP_CONST_ARRAY:
    return "(as const " + sortText(T.get_sort()) + ")";
  default:
    break;
  }
  // Z3's bvudiv_i and its kin are the standard's total operators.
  if (StringRef(Name).starts_with("bv") && StringRef(Name).ends_with("_i"))
    Name.resize(Name.size() - 2);
  if (T.op() == Z3_OP_UNINTERPRETED || !isBuiltinName(Name))
    throw GiveUp("SMT-LIB cannot express Z3's '" + Name + "'");
  unsigned Indices = Z3_get_decl_num_parameters(context(), Decl);
  if (Indices == 0 || !(T.is_bv() || T.is_fpa()))
    return Name;
  for (unsigned I = 0; I < Indices; ++I)
    Name += " " + std::to_string(Z3_get_decl_int_parameter(context(), Decl, I));
  return "(_ " + Name + ")";
}

void TermPrinter::printQuantifier(raw_ostream &OS, const Term &T) {
  if (T.is_lambda())
    throw GiveUp("SMT-LIB cannot express a lambda term");
  Terms Variables;
  Term Body = openQuantifier(T, Variables);
  OS << (T.is_forall() ? "(forall " : "(exists ");
  printDeclarations(OS, Variables);
  OS << ' ';
  print(OS, Body);
  OS << ')';
}

/// Prints \p T if that takes no descent into operands.
bool TermPrinter::printLeaf(raw_ostream &OS, const Term &T) {
  if (auto It = Names.find(T); It != Names.end())
    OS << It->second;
  else if (T.is_quantifier())
    printQuantifier(OS, T);
  else if (T.is_numeral() && (T.is_arith() || T.is_bv()))
    printNumeral(OS, T);
  else if (Term Standard = standardForm(T); !Standard.isNull())
    printShared(OS, Standard);
  else if (T.num_args() == 0)
    OS << operatorText(T);
  else
    return false;
  return true;
}

void TermPrinter::printShared(raw_ostream &OS, const Term &T) {
  // A null term stands for a closing parenthesis.
  Terms Pending{T};
  for (bool First = true; !Pending.empty(); First = false) {
    Term Next = Pending.back();
    Pending.pop_back();
    if (Next.isNull()) {
      OS << ')';
      continue;
    }
    if (!First)
      OS << ' ';
    if (printLeaf(OS, Next))
      continue;
    OS << '(' << operatorText(Next);
    Pending.emplace_back();
    for (unsigned I = Next.num_args(); I-- > 0;)
      Pending.emplace_back(Next.arg(I));
  }
}

/// The subterms worth a name, operands first. Quantifiers count as leaves.
static Terms sharedSubterms(ArrayRef<Term> Roots,
                            const TermMap<std::string> &Named) {
  TermMap<unsigned> References;
  Terms Pending = Roots;
  while (!Pending.empty()) {
    Term Next = Pending.back();
    Pending.pop_back();
    if (!Named.contains(Next) && ++References[Next] == 1 && Next.is_app())
      append(Pending, Next.operands());
  }
  Terms Shared;
  postOrder(Roots, [&](const Term &T) {
    auto It = References.find(T);
    if (It == References.end() || It->second < 2)
      return;
    // Repeating (+ x 1) is easier to read than naming it, and costs little.
    constexpr size_t MaxRepeatedOperands = 3;
    Terms Operands = T.operands();
    if (T.is_quantifier() || Operands.size() > MaxRepeatedOperands ||
        llvm::any_of(Operands, [](auto &O) { return !O.is_const(); }))
      Shared.push_back(T);
  });
  return Shared;
}

void TermPrinter::withSharing(raw_ostream &OS, ArrayRef<Term> Roots,
                              function_ref<void()> Inside) {
  Terms Shared = sharedSubterms(Roots, Names);
  for (const Term &T : Shared) {
    std::string Name = uniqueName("t");
    OS << "(let ((" << Name << ' ';
    printShared(OS, T);
    OS << ")) ";
    Names[T] = Name;
  }
  Inside();
  OS << std::string(Shared.size(), ')');
  for (const Term &T : Shared)
    Names.erase(T);
}

void TermPrinter::print(raw_ostream &OS, const Term &T) {
  if (!printLeaf(OS, T))
    withSharing(OS, T, [&] { printShared(OS, T); });
}

void printMeasures(raw_ostream &OS, ArrayRef<Term> Roots,
                   GlobalNames &Globals) {
  std::vector<const Measure *> All = measuresIn(Roots);
  if (All.empty())
    return;
  for (const Measure *M : All) {
    std::string Name = TermPrinter(Globals).declare(
        freshVariable(baseName(M->Symbol.name().str()), M->Symbol.range()));
    Globals.Taken.insert(Name);
    Globals.Measures[M] = Name;
  }
  std::string Bodies;
  llvm::raw_string_ostream Later(Bodies);
  OS << "  (define-funs-rec (";
  for (const Measure *M : All) {
    TermPrinter Printer(Globals);
    OS << "\n    (" << quoteSymbol(Globals.Measures.at(M)) << ' ';
    Printer.printDeclarations(OS, M->Param);
    OS << ' ' << sortText(M->Symbol.range()) << ')';
    Printer.print(Later << "\n    ", M->Body);
  }
  OS << ") (" << Bodies << "))\n";
}

} // namespace hornbeam
