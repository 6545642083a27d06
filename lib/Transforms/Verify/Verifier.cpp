//===- Verifier.cpp - From a module to verdicts ---------------------------===//

#include "hornbeam/Transforms/Verifier.h"
#include "Prepare/Calls.h"
#include "Verify/Verification.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

static std::vector<std::string> listAssumptions(const PreparedProgram &P,
                                                const Options &Opts) {
  std::vector<std::string> All(P.Assumptions.begin(), P.Assumptions.end());
  for (StringRef Name : {marker::UserAssume, marker::BuiltinAssume})
    if (const Function *F = P.IR->getFunction(Name); F && !F->use_empty()) {
      All.emplace_back("the conditions of the program's own assume calls hold");
      break;
    }
  std::vector<StringRef> Unchecked;
  for (PropertyKind Kind : UndefinedBehaviours)
    if (!Opts.Checks.contains(Kind))
      Unchecked.push_back(kindName(Kind));
  All.push_back(Unchecked.empty()
                    ? "no undefined behaviour of a kind that --check lacks"
                    : "no undefined behaviour; --check=" +
                          join(Unchecked, ",") + " would check it");
  return All;
}

static Error writeFile(StringRef Path, StringRef Text) {
  return writeToOutput(Path, [&](raw_ostream &OS) {
    OS << Text;
    return Error::success();
  });
}

static Error decide(const Module &M, PreparedProgram &P, const Options &Opts,
                    const Stopwatch &Time, Report &Result) {
  requireSupported(*P.IR);
  Verification V(M, P, Opts, Time);
  V.run();
  if (!V.UsageError.empty())
    return createStringError(V.UsageError);
  Result.Findings = std::move(V.Findings);
  if (Opts.ReplayFile.empty())
    return Error::success();
  if (!V.Replay) {
    Result.Warnings.push_back("nothing is violated, so '" + Opts.ReplayFile +
                              "' was not written");
    return Error::success();
  }
  if (!V.Replay->Caveat.empty())
    Result.Warnings.push_back("'" + Opts.ReplayFile +
                              "' may not reproduce the violation, because " +
                              V.Replay->Caveat);
  return writeFile(Opts.ReplayFile, V.Replay->Text);
}

Expected<Report> verify(const Module &M, const Options &Opts) {
  Stopwatch Time(Opts.SecondsSpent);
  PreparedProgram P = prepare(M, Opts);
  Report Result;
  try {
    if (P.Properties.size() > 0 || !Opts.Checks.empty())
      if (Error E = decide(M, P, Opts, Time, Result))
        return E;
  } catch (const std::exception &Failure) {
    // The checks that were never found still need to show as undecided.
    for (PropertyKind Kind : Opts.Checks)
      P.Properties.intern({{M.getSourceFileName()}, Kind, ""});
    for (PropertyId Id = 0; Id < P.Properties.size(); ++Id)
      Result.Findings.push_back(
          {P.Properties[Id], Outcome::Unknown, Failure.what()});
  }
  llvm::sort(Result.Findings, [](const Finding &A, const Finding &B) {
    return std::tie(A.Subject, A.Result) < std::tie(B.Subject, B.Result);
  });
  if (!Result.Findings.empty())
    Result.Assumptions = listAssumptions(P, Opts);
  Result.Seconds = Time.seconds();
  return Result;
}

Error emitClauses(const Module &M, const Options &Opts) {
  PreparedProgram P = prepare(M, Opts);
  std::string Text;
  raw_string_ostream OS(Text);
  try {
    requireSupported(*P.IR);
    EncodingMode Mode{Opts.OnlyTheory.value_or(Theory::Linear),
                      Coverage::Complete, false};
    printSystem(OS, encode(P, MemoryLayout(P), Opts, Mode).Clauses);
  } catch (const std::exception &Failure) {
    return createStringError(Failure.what());
  }
  return writeFile(Opts.HornFile, Text);
}

} // namespace hornbeam
