//===- Print.cpp - Core as text -------------------------------------------===//

#include "Core/Core.h"
#include "Core/Hints.h"
#include "llvm/IR/AssemblyAnnotationWriter.h"
#include "llvm/Support/FormattedStream.h"

using namespace llvm;

namespace hornbeam::core {
namespace {

/// Spells out, beside each primitive, what its metadata only refers to.
class Annotator : public AssemblyAnnotationWriter {
  void printInfoComment(const Value &V, formatted_raw_ostream &OS) override {
    const auto *I = dyn_cast<Instruction>(&V);
    if (!I || textOf(*I).empty())
      return;
    OS << " ; ";
    OS.write_escaped(textOf(*I));
  }
};

} // namespace

void print(const Program &P, raw_ostream &OS) {
  OS << "; Hornbeam Core, version 1\n";
  for (PropertyId Id = 0; Id < P.Properties.size(); ++Id) {
    const Property &Each = P.Properties[Id];
    OS << "; property " << Id << ": " << kindName(Each.Kind) << " at ";
    OS.write_escaped(Each.Where.str()) << '\n';
  }
  for (const std::string &Assumption : P.Assumptions)
    (OS << "; assumed: ").write_escaped(Assumption) << '\n';
  Annotator Comments;
  P.IR->print(OS, &Comments);
}

} // namespace hornbeam::core
