//===- Analysis.cpp - From a module to its verdicts -----------------------===//

#include "Analysis.h"
#include "Verification.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace hornbeam {

static void emitClauses(PreparedProgram &P, const Options &Opts,
                        const UpdateSender &Parent) {
  requireSupported(*P.IR);
  std::string Text;
  raw_string_ostream OS(Text);
  EncodingMode Mode{Opts.OnlyTheory.value_or(Theory::Linear),
                    Coverage::Complete, false};
  printSystem(OS, encode(P, MemoryLayout(P), Opts, Mode).Clauses);
  Parent.file(Text, "");
}

static Error decide(const Module &M, PreparedProgram &P, const Options &Opts,
                    const UpdateSender &Parent) {
  for (PropertyId Id = 0; Id < P.Properties.size(); ++Id)
    Parent.finding(Id, {P.Properties[Id]});
  if (Opts.Checks.empty())
    Parent.listed();
  if (Opts.Checks.empty() && P.Properties.size() == 0)
    return Error::success();
  requireSupported(*P.IR);
  return Verification(M, P, Opts, Parent).run();
}

Error analyse(Loader Load, Options Opts, const UpdateSender &Parent) {
  std::unique_ptr<Module> M;
  if (Error E = Load(Opts).moveInto(M))
    return E;
  for (const std::string &Name : Opts.Entries)
    if (const Function *F = M->getFunction(Name); !F || F->isDeclaration())
      return createStringError("the entry '" + Name +
                               "' is not a function with a body");
  PreparedProgram P = prepare(*M, Opts);
  for (const std::string &Warning : P.Warnings)
    Parent.warning(Warning);

  std::string Reason;
  try {
    if (Opts.HornFile.empty())
      return decide(*M, P, Opts, Parent);
    emitClauses(P, Opts, Parent);
    return Error::success();
  } catch (const std::bad_alloc &) {
    Reason = "out of memory";
  } catch (const std::exception &Failure) {
    Reason = Failure.what();
  }
  if (!Opts.HornFile.empty())
    return createStringError(Reason);
  Parent.stopped(Reason);
  return Error::success();
}

} // namespace hornbeam
