//===- Analysis.cpp - From a module to its verdicts -----------------------===//

#include "Verify/Analysis.h"
#include "Encode/Encoding.h"
#include "Lower/Lower.h"
#include "Verify/Rounds.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam {

static void emit(const core::Program &P, const Options &Opts,
                 const UpdateSender &Parent) {
  std::string Text;
  raw_string_ostream OS(Text);
  if (!Opts.CoreFile.empty()) {
    core::print(P, OS);
  } else {
    // Clauses that stand alone get no second try, so they make no guess.
    EventTable Events(P);
    EncodingMode Mode{Opts.OnlyTheory.value_or(Theory::Linear),
                      Coverage::Complete,
                      false,
                      {Event::Kind::Layout, Event::Kind::Copy}};
    printSystem(
        OS, encode(P, MemoryLayout(P, Opts, /*Folds=*/true), Events, Opts, Mode)
                .Clauses);
  }
  Parent.file(Text, "");
}

/// Static functions of one name have other names in a linked module.
static Error removeBodies(Module &M, const std::string &Name) {
  bool Exists = false;
  for (Function *F : SmallVector<Function *>(make_pointer_range(M)))
    if (F->getName() == Name ||
        (!F->isDeclaration() && locate(*F).Function == Name)) {
      Exists = true;
      keepContractOf(*F);
      F->deleteBody();
      F->setComdat(nullptr);
    }
  return Exists ? Error::success()
                : createStringError("the stub '" + Name +
                                    "' is not a function of the program");
}

static Error loadAndDecide(Loader Load, Options &Opts,
                           const UpdateSender &Parent) {
  std::unique_ptr<Module> M;
  {
    TimeTraceScope Timer("Load");
    if (Error E = Load(Opts).moveInto(M))
      return E;
  }
  for (const std::string &Part : Opts.Around.Unverified)
    Parent.warning("not verified: " + Part);
  for (const std::string &Name : Opts.Stubs)
    if (Error E = removeBodies(*M, Name))
      return E;
  for (const std::string &Name : Opts.Entries)
    if (const Function *F = M->getFunction(Name); !F || F->isDeclaration())
      return createStringError("the entry '" + Name +
                               "' is not a function with a body");
  for (const std::string &Name : Opts.Interrupts)
    if (const Function *F = M->getFunction(Name);
        !F || F->isDeclaration() || !F->arg_empty())
      return createStringError(
          "the interrupt handler '" + Name +
          "' is not a function with a body and no parameters");
  core::Program P = lower(*M, Opts);
  if (!P.Mistake.empty())
    return createStringError(P.Mistake);
  for (const std::string &Warning : P.Warnings)
    Parent.warning(Warning);

  std::string Reason;
  try {
    if (Opts.emittedFile().empty())
      return decideInRounds(*M, std::move(P), Opts, Parent);
    if (Error E = requireCore(P))
      return E;
    emit(P, Opts, Parent);
    return Error::success();
  } catch (const std::bad_alloc &) {
    Reason = "out of memory";
  } catch (const std::exception &Failure) {
    Reason = Failure.what();
  }
  if (!Opts.emittedFile().empty())
    return createStringError(Reason);
  Parent.stopped(Reason);
  return Error::success();
}

Error analyse(Loader Load, Options Opts, const UpdateSender &Parent) {
  if (Opts.IsDeterministic) {
    countWork();
    Opts.StartedAt = 0;
  }
  if (Opts.TimeTraceFile.empty())
    return loadAndDecide(Load, Opts, Parent);
  if (!timeTraceProfilerEnabled()) // Inside clang, it may be.
    timeTraceProfilerInitialize(/*TimeTraceGranularity=*/0, "hornbeam");
  Error Result = loadAndDecide(Load, Opts, Parent);
  SmallString<0> Text;
  raw_svector_ostream OS(Text);
  timeTraceProfilerWrite(OS);
  Parent.timeTrace(Text.str().str());
  return Result;
}

} // namespace hornbeam
