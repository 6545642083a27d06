//===- TermList.cpp - Terms between processes -----------------------------===//

#include "TermPrinter.h"
#include "TermReader.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

std::string printTerms(ArrayRef<Term> List) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  GlobalNames Names{System()};
  Names.addDatatypes(datatypesIn(List));
  printDatatypes(OS, Names.Datatypes);
  TermPrinter Printer(Names);
  Printer.printDeclarations(OS, variablesOf(List));
  for (const Term &T : List)
    Printer.print(OS << ' ', T);
  return Text;
}

llvm::Expected<Terms> readTerms(StringRef Text) {
  Terms List;
  if (llvm::Error E = readForms(Text, "terms", [&](const SExpr &All) {
        TermReader Reader;
        size_t First = 0;
        while (Reader.readDefinition(All[First]))
          ++First;
        for (const SExpr *Variable : All[First].list())
          Reader.define((*Variable)[0],
                        {{},
                         freshVariable((*Variable)[0].symbol(),
                                       Reader.readSort((*Variable)[1]))});
        for (const SExpr *Item : llvm::drop_begin(All.Items, First + 1))
          List.push_back(Reader.readTerm(*Item));
      }))
    return E;
  return List;
}

} // namespace hornbeam
