//===- SolverProcess.cpp - hornbeam-solve as a child ----------------------===//

#include "SolverProcess.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace hornbeam {

static Expected<std::string> findSolver(const Options &Opts) {
  ErrorOr<std::string> Path =
      sys::findProgramByName("hornbeam-solve", StringRef(Opts.ToolFolder));
  if (!Path)
    Path = sys::findProgramByName("hornbeam-solve");
  if (!Path)
    return createStringError("hornbeam-solve is neither in '" +
                             Opts.ToolFolder + "' nor on the PATH");
  return *Path;
}

Expected<std::unique_ptr<SolverProcess>>
SolverProcess::start(const System &S, ArrayRef<Question> Questions,
                     const Options &Opts) {
  Expected<std::string> Solver = findSolver(Opts);
  if (!Solver)
    return Solver.takeError();
  Invocation Call{{*Solver, "-", "--refutation"}, "", "", true};
  raw_string_ostream OS(*Call.Input);
  printSystem(OS, S);
  append_range(Call.Args, Opts.SolverFlags);
  if (Opts.WantsInvariants)
    Call.Args.emplace_back("--model");
  if (Opts.IsDeterministic)
    append_range(Call.Args,
                 ArrayRef<std::string>{"--deterministic", "--stamp"});
  if (Opts.Timeout > 0)
    Call.Args.push_back("--timeout=" +
                        std::to_string(std::max(Opts.secondsLeft(), 1e-3)));
  for (const Question &Q : Questions)
    Call.Args.push_back("--query=" + utostr(Q.Query) +
                        (Q.Seconds > 0 ? ":" + std::to_string(Q.Seconds) : ""));

  auto P = std::make_unique<SolverProcess>();
  if (Error E = Process::start(Call).moveInto(P->Child))
    return E;
  P->Child->followClock(clockSeconds());
  return P;
}

std::string SolverProcess::failure() const {
  // Its time ran out while it read the clauses.
  if (StringRef(Child->Output).starts_with("unknown\n; time limit"))
    return "time limit";
  if (Child->status() == 0)
    return "the solver gave no answer";
  std::string Errors = Child->errors();
  return "the solver " + Child->failure() + (Errors.empty() ? "" : ": ") +
         Errors;
}

bool SolverProcess::rejectedItsOptions() const {
  constexpr int ExitBadInput = 2;
  return Child->status() == ExitBadInput &&
         StringRef(Child->errors()).starts_with("hornbeam-solve: error: ");
}

std::vector<std::string> SolverProcess::warnings() const {
  std::vector<std::string> All;
  std::string Errors = Child->errors();
  for (StringRef Line : split(Errors, '\n'))
    if (Line.consume_front("hornbeam-solve: warning: "))
      All.push_back(Line.str());
  return All;
}

std::vector<SolverProcess::Reply> SolverProcess::receive() {
  // Each reply is "query NUMBER VERDICT", some lines, and "end".
  constexpr StringLiteral End = "\nend\n";
  std::string &Output = Child->Output;
  size_t Searched = Output.size() - std::min(Output.size(), End.size());
  Child->read();
  std::vector<Reply> Replies;
  for (size_t At = Output.find(End, Searched); At != std::string::npos;
       At = Output.find(End)) {
    auto [Header, Text] = StringRef(Output).take_front(At).split('\n');
    ClauseId Query = 0;
    if (Header.consume_front("query ") && !Header.consumeInteger(10, Query))
      Replies.push_back({Query, Header.trim().str(), Text.ltrim("; ").str()});
    Output.erase(0, At + End.size());
  }
  return Replies;
}

} // namespace hornbeam
