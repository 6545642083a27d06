//===- TermPrinter.h - Printing terms, with their sharing -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_TERMPRINTER_H
#define HORNBEAM_LIB_HORN_FORMAT_TERMPRINTER_H

#include "SortPrinter.h"
#include "hornbeam/Horn/IR/Measure.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include <map>

namespace hornbeam {

/// The keys of the cache, and the variables in derivations, were first spelt
/// with no care for names that SMT-LIB reserves.
enum class Spelling : uint8_t { Standard, OfFirstRelease };

/// The names that no variable may take.
struct GlobalNames {
  explicit GlobalNames(const System &S, Spelling Style = Spelling::Standard);
  void addDatatypes(const Sorts &Others);
  std::string quote(StringRef Name) const;

  Spelling Style;
  Sorts Datatypes;
  llvm::StringSet<> Taken;
  /// The constructors whose names mean something else too.
  llvm::StringSet<> Overloaded;
  std::map<const Measure *, std::string> Measures;
};

/// One scope of variable names. Declaring the same variables in the same order
/// gives the same names, also after printing and reading them.
class TermPrinter {
public:
  explicit TermPrinter(const GlobalNames &Globals) : Globals(Globals) {}

  /// Chooses the name of \p Variable, and returns it unquoted.
  std::string declare(const Term &Variable);
  bool isDeclared(const Term &Variable) const {
    return Names.contains(Variable);
  }

  /// Declares \p Variables and prints `((NAME SORT)...)`.
  void printDeclarations(llvm::raw_ostream &OS, ArrayRef<Term> Variables);
  void print(llvm::raw_ostream &OS, const Term &T);

  /// Opens `let`s for the subterms that \p Roots share, and runs \p Inside,
  /// where printShared refers to them.
  void withSharing(llvm::raw_ostream &OS, ArrayRef<Term> Roots,
                   function_ref<void()> Inside);
  void printShared(llvm::raw_ostream &OS, const Term &T);

private:
  std::string uniqueName(StringRef Wanted);
  std::string operatorText(const Term &T) const;
  bool printLeaf(llvm::raw_ostream &OS, const Term &T);
  void printQuantifier(llvm::raw_ostream &OS, const Term &T);

  const GlobalNames &Globals;
  /// For each name in use, the last suffix tried after it.
  llvm::StringMap<unsigned> Taken;
  TermMap<std::string> Names;
};

/// Names the measures that \p Roots need, and prints their definitions.
void printMeasures(llvm::raw_ostream &OS, ArrayRef<Term> Roots,
                   GlobalNames &Globals);

} // namespace hornbeam

#endif
