//===- Json.cpp - The report as JSON --------------------------------------===//

#include "llvm/Support/JSON.h"
#include "SourceText.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace hornbeam {

static void printLocation(json::OStream &J, const SourceLocation &Where) {
  J.attribute("file", toUnicode(Where.File));
  J.attribute("line", Where.Line);
  J.attribute("column", Where.Column);
  J.attribute("function", toUnicode(Where.Function));
}

static void printFinding(json::OStream &J, const Finding &F) {
  printLocation(J, F.Subject.Where);
  J.attribute("kind", kindName(F.Subject.Kind));
  J.attribute("verdict", outcomeName(F.Result));
  if (!F.Subject.Condition.empty())
    J.attribute("condition", toUnicode(F.Subject.Condition));
  if (!F.Reason.empty())
    J.attribute("reason", toUnicode(F.Reason));
  J.attribute("prover", F.Prover.empty() ? "none" : F.Prover);
  if (!F.Advice.empty())
    J.attributeArray("advice", [&] {
      for (const Note &N : F.Advice)
        J.object([&] {
          printLocation(J, N.Where.File.empty() ? F.Subject.Where : N.Where);
          J.attribute("message", toUnicode(N.Message));
        });
    });
  J.attribute("identity", F.Identity);
  if (F.Excused == Excuse::Ignored)
    J.attribute("ignored", toUnicode(F.Justification));
  if (F.Excused == Excuse::InBaseline)
    J.attribute("baseline", true);
  if (F.Result != Outcome::Violated)
    return;
  if (!F.Fault.empty())
    J.attribute("fault", toUnicode(F.Fault));
  J.attributeArray("trace", [&] {
    for (const Note &N : F.Trace)
      J.object([&] {
        printLocation(J, N.Where);
        J.attribute("message", toUnicode(N.Message));
        if (N.InputName.empty())
          return;
        J.attribute("input", toUnicode(N.InputName));
        J.attribute("value", N.InputValue);
      });
  });
}

void Report::printJson(raw_ostream &OS) const {
  json::OStream J(OS, 2);
  J.object([&] {
    J.attributeArray("results", [&] {
      for (const Finding &F : shown())
        J.object([&] { printFinding(J, F); });
    });
    J.attributeArray("invariants", [&] {
      for (const Invariant &I : Invariants)
        J.object([&] {
          printLocation(J, I.Where);
          J.attribute("kind", I.IsSummary ? "summary" : "loop");
          J.attribute("expression", toUnicode(I.expression()));
        });
    });
    for (auto [Key, List] :
         {std::pair("assumptions", &Assumptions), {"warnings", &Warnings}})
      J.attribute(Key, json::Array(map_range(*List, toUnicode)));
    J.attributeBegin("seconds");
    J.rawValue([&](raw_ostream &Number) { Number << format("%.3f", Seconds); });
    J.attributeEnd();
  });
  OS << '\n';
}

} // namespace hornbeam
