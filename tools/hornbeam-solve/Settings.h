//===- Settings.h - The solver's command line -------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_SOLVE_SETTINGS_H
#define HORNBEAM_TOOLS_HORNBEAM_SOLVE_SETTINGS_H

#include "hornbeam/Horn/Portfolio/Solver.h"
#include "llvm/Support/CommandLine.h"

namespace hornbeam::settings {

constexpr int ExitInvalid = 1, ExitBadInput = 2, ExitUndecided = 3;

enum class Syntax : uint8_t { SmtLib, CLP, Dot };

extern llvm::cl::opt<std::string> InputFile, Validate, Draw;
extern llvm::cl::opt<bool> PrintModel, PrintRefutation, PrintStatistics,
    Deterministic;
extern llvm::cl::opt<Syntax> InputSyntax, PrintClauses;
extern llvm::cl::opt<double> Timeout;

/// These end the program on bad usage.
void parse(int Argc, char **Argv);
Rewrite rewrites();
SolverOptions solverOptions();
bool hasOutsideJobs();
bool hasGoals();
std::vector<Goal> goals(const System &S);

[[noreturn]] void fail(const llvm::Twine &Cause);

} // namespace hornbeam::settings

#endif
