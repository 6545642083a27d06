//===- SortPrinter.cpp - Printing names and sorts -------------------------===//

#include "SortPrinter.h"
#include "Operators.h"
#include "SExpr.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include <map>
#include <set>

using llvm::raw_ostream;

namespace hornbeam {

std::string quoteSymbol(StringRef Name) {
  bool IsSimple = !Name.empty() && !llvm::isDigit(Name.front()) &&
                  !isBuiltinName(Name) && !isReservedWord(Name) &&
                  llvm::all_of(Name, [](char C) {
                    return llvm::isAlnum(C) || StringRef("_.@!$").contains(C);
                  });
  return IsSimple ? Name.str() : "|" + Name.str() + "|";
}

std::string nameOf(const z3::sort &Datatype) {
  return baseName(Datatype.name().str());
}

std::string sortText(const z3::sort &Sort) {
  if (Sort.is_array())
    return "(Array " + sortText(Sort.array_domain()) + ' ' +
           sortText(Sort.array_range()) + ')';
  // A parameter may have hidden a datatype of its name.
  if (Sort.sort_kind() == Z3_UNINTERPRETED_SORT)
    return quoteSymbol('$' + Sort.name().str());
  if (!Sort.is_datatype())
    return Sort.to_string();
  std::string Text = quoteSymbol(nameOf(Sort));
  const Origin *Source = originOf(Sort);
  if (!Source)
    return Text;
  for (const z3::sort &Argument : Source->Arguments)
    Text += ' ' + sortText(Argument);
  return '(' + Text + ')';
}

static void printBody(raw_ostream &OS, const z3::sort &Generic) {
  const Origin *Source = originOf(Generic);
  if (Source)
    OS << "(par ("
       << llvm::join(llvm::map_range(Source->Arguments, sortText), " ") << ") ";
  llvm::ListSeparator Blank(" ");
  OS << '(';
  for (const Constructor &Case : constructorsOf(Generic)) {
    OS << Blank << '(' << quoteSymbol(Case.Make.name().str());
    for (const z3::func_decl &Field : Case.Selectors)
      OS << " (" << quoteSymbol(Field.name().str()) << ' '
         << sortText(Field.range()) << ')';
    OS << ')';
  }
  OS << (Source ? "))" : ")");
}

/// The declared types that are behind \p Roots, by their numbers.
static llvm::MapVector<unsigned, z3::sort> genericsOf(const Sorts &Roots) {
  llvm::MapVector<unsigned, z3::sort> All;
  for (const z3::sort &Each : sortsWithin(Roots))
    if (Each.is_datatype()) {
      const Origin *Source = originOf(Each);
      const z3::sort &Generic = Source ? Source->Generic : Each;
      All.try_emplace(Generic.id(), Generic);
    }
  return All;
}

void printDatatypes(raw_ostream &OS, const Sorts &Datatypes) {
  // Types that refer to each other need the same ones, and any other needs
  // more than those that it refers to.
  std::map<std::pair<size_t, std::set<std::string>>, Sorts> Groups;
  for (const auto &[Number, Generic] : genericsOf(Datatypes)) {
    std::set<std::string> Needed;
    for (const auto &Each : genericsOf({Generic}))
      Needed.insert(nameOf(Each.second));
    Groups[{Needed.size(), Needed}].push_back(Generic);
  }
  for (const Sorts &Group : llvm::make_second_range(Groups)) {
    llvm::ListSeparator Blank(" "), Break("\n  ");
    OS << "(declare-datatypes (";
    for (const z3::sort &Each : Group) {
      const Origin *Source = originOf(Each);
      OS << Blank << '(' << quoteSymbol(nameOf(Each)) << ' '
         << (Source ? Source->Arguments.size() : 0) << ')';
    }
    OS << ") (";
    for (const z3::sort &Each : Group)
      printBody(OS << Break, Each);
    OS << "))\n";
  }
}

} // namespace hornbeam
