//===- Settings.cpp - The solver's command line ---------------------------===//

#include "Settings.h"
#include "hornbeam/Horn/Portfolio/Outside.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Shell.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Threading.h"
#include <cmath>
#include <unistd.h>

using namespace llvm;

namespace hornbeam::settings {

// A sanitizer reserves more address space than any sensible limit.
constexpr unsigned DefaultMegabytes = LLVM_ADDRESS_SANITIZER_BUILD ? 0 : 4096;

static cl::OptionCategory Category("Solver options");

cl::opt<std::string> InputFile(cl::Positional, cl::desc("FILE"),
                               cl::cat(Category));
cl::opt<bool> PrintModel("model", cl::desc("Print the model, if there is one"),
                         cl::cat(Category));
cl::opt<bool> PrintRefutation("refutation",
                              cl::desc("Print the derivation of false"),
                              cl::cat(Category));
cl::opt<std::string> Draw("draw", cl::value_desc("FILE"),
                          cl::desc("Write that derivation for Graphviz"),
                          cl::cat(Category));
cl::opt<std::string> Validate("validate", cl::value_desc("FILE"),
                              cl::desc("Check this certificate; do not solve"),
                              cl::cat(Category));
cl::opt<Syntax>
    InputSyntax("syntax", cl::value_desc("smtlib|clp"),
                cl::desc("Syntax of FILE (default: by its name)"),
                cl::values(clEnumValN(Syntax::SmtLib, "smtlib", "SMT-LIB"),
                           clEnumValN(Syntax::CLP, "clp", "Prolog clauses")),
                cl::cat(Category));
cl::opt<Syntax>
    PrintClauses("print", cl::ValueOptional,
                 cl::desc("Print the clauses after --rewrite"),
                 cl::values(clEnumValN(Syntax::SmtLib, "", "as SMT-LIB"),
                            clEnumValN(Syntax::SmtLib, "smtlib", "as SMT-LIB"),
                            clEnumValN(Syntax::CLP, "clp", "as Prolog clauses"),
                            clEnumValN(Syntax::Dot, "dot", "as a graph")),
                 cl::cat(Category));
cl::opt<bool> PrintStatistics("statistics",
                              cl::desc("Print who answered, and its work"),
                              cl::cat(Category));
cl::opt<double> Timeout("timeout", cl::value_desc("SECONDS"),
                        cl::desc("Wall time limit (default: none)"),
                        cl::cat(Category));
cl::opt<bool> Deterministic("deterministic",
                            cl::desc("Let limits count work, and not seconds"),
                            cl::cat(Category));

static cl::list<std::string> Engines("engine", cl::CommaSeparated,
                                     cl::value_desc("NAME,..."),
                                     cl::desc("Race these engines only"),
                                     cl::cat(Category));
static cl::list<std::string> Rewrites("rewrite", cl::CommaSeparated,
                                      cl::value_desc("NAME,..."),
                                      cl::desc("Run these rewrites, or 'none'"),
                                      cl::cat(Category));
static cl::list<std::string>
    Queries("query", cl::CommaSeparated, cl::value_desc("CLAUSE[:SECONDS],..."),
            cl::desc("Answer each of these queries by itself"),
            cl::cat(Category));
static cl::opt<unsigned> Memory("memory", cl::init(DefaultMegabytes),
                                cl::value_desc("MEGABYTES"),
                                cl::desc("Per worker (default: 4096; 0: any)"),
                                cl::cat(Category));
static cl::opt<unsigned> Jobs("jobs", cl::value_desc("N"),
                              cl::desc("Workers at once (default: all cores)"),
                              cl::cat(Category));
static cl::opt<unsigned> Seed("seed", cl::value_desc("N"),
                              cl::desc("Seed for the engines"),
                              cl::cat(Category));
static cl::opt<std::string> CacheFolder("cache", cl::value_desc("DIR"),
                                        cl::desc("Keep certificates here"),
                                        cl::cat(Category));
static cl::opt<std::string> Solver("solver", cl::value_desc("COMMAND"),
                                   cl::desc("Use and check an outside solver"),
                                   cl::cat(Category));
static cl::opt<std::string> Launcher("launcher", cl::value_desc("COMMAND"),
                                     cl::desc("Start each job with this"),
                                     cl::cat(Category));
static cl::opt<std::string>
    JobFolder("job-folder", cl::value_desc("DIR"),
              cl::desc("For job files; all nodes must see it"),
              cl::cat(Category));

// Scripts that were written for Z3 pass these.
static cl::opt<bool> FromStandardInput("in", cl::ReallyHidden);
static cl::opt<bool> IsSmtLib("smt2", cl::ReallyHidden);
// For a parent that follows its clock.
static cl::opt<bool> Stamps("stamp", cl::ReallyHidden);
// Workers share nothing in any case.
static cl::opt<bool> NoExchange("no-exchange", cl::ReallyHidden);

void fail(const Twine &Cause) {
  errs() << "hornbeam-solve: error: " << Cause << '\n';
  std::_Exit(ExitBadInput);
}

void parse(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);

  cl::SetVersionPrinter(
      [](raw_ostream &OS) { OS << "hornbeam-solve " HORNBEAM_VERSION "\n"; });
  if (!cl::ParseCommandLineOptions(Argc, Argv,
                                   "Solves constrained Horn clauses", &errs()))
    std::_Exit(ExitBadInput);
  if (FromStandardInput)
    InputFile = "-";
  if (InputFile.empty())
    fail("no input file; '-' is standard input, and --help has the options");
  if (!(Timeout >= 0))
    fail("--timeout must not be negative");
  if (!Draw.empty() &&
      (!Queries.empty() || sys::fs::equivalent(Draw, InputFile)))
    fail("--draw takes a file of its own, and no --query");
  if (Deterministic && hasOutsideJobs())
    fail("--deterministic cannot count the work of --launcher or --solver");
  if (Deterministic)
    countWork();
  if (Stamps)
    stampTo(STDOUT_FILENO);
}

Rewrite rewrites() {
  std::vector<Rewrite> Passes;
  for (const std::string &Name : Rewrites) {
    if (Rewrite Pass = findRewrite(Name))
      Passes.push_back(std::move(Pass));
    else if (Name != "none")
      fail("unknown rewrite '" + Name + "'; the rewrites are " +
           join(map_range(namedRewrites(), [](auto &R) { return R.Name; }),
                ", ") +
           ", at-most-K, more-than-K and linear-K");
  }
  return sequence(std::move(Passes));
}

/// Split as a shell would, but with nothing expanded.
static std::vector<std::string> words(const cl::opt<std::string> &Command) {
  std::vector<std::string> Words;
  if (Error E = splitWords(Command).moveInto(Words))
    fail("--" + Command.ArgStr + ": " + toString(std::move(E)));
  if (Words.empty() && Command.getNumOccurrences() > 0)
    fail("--" + Command.ArgStr + " needs a command");
  return Words;
}

static std::string jobFolder() {
  SmallString<128> Folder(JobFolder);
  if (Folder.empty() && Launcher.empty())
    sys::path::system_temp_directory(/*erasedOnReboot=*/true, Folder);
  if (std::error_code Code = sys::fs::make_absolute(Folder))
    fail("cannot find the job folder: " + Code.message());
  return Folder.str().str();
}

/// The launcher runs this same program, with the options that shape a solve.
static std::vector<std::string> remoteCommand(double Seconds) {
  std::vector<std::string> Command = words(Launcher);
  append_range(Command, ArrayRef<std::string>{ownPath(), "--refutation",
                                              "--seed=" + utostr(Seed),
                                              "--memory=" + utostr(Memory)});
  if (std::isfinite(Seconds))
    Command.push_back("--timeout=" + std::to_string(std::max(Seconds, 1e-3)));
  if (!Engines.empty())
    Command.push_back("--engine=" + join(Engines, ","));
  if (!Rewrites.empty())
    Command.push_back("--rewrite=" + join(Rewrites, ","));
  if (!Solver.empty())
    Command.push_back("--solver=" + Solver);
  return Command;
}

SolverOptions solverOptions() {
  std::vector<Strategy> Chosen;
  for (const std::string &Name : Engines) {
    Expected<Strategy> Found = findStrategy(Name);
    if (!Found)
      fail(toString(Found.takeError()));
    Chosen.push_back(std::move(*Found));
  }
  if (std::vector<std::string> Command = words(Solver); !Command.empty())
    Chosen.push_back(outsideStrategy(Command, jobFolder()));

  SolverOptions Options;
  Options.Megabytes = Memory;
  Options.Jobs =
      Jobs > 0 ? Jobs : hardware_concurrency().compute_thread_count();
  Options.IsDeterministic = Deterministic;
  Options.CacheFolder = CacheFolder;
  Options.IsRemote = !words(Launcher).empty();
  Options.Warn = [](const std::string &Cause) {
    errs() << "hornbeam-solve: warning: " << Cause << '\n';
  };
  Options.Strategies = [Chosen, Preparation = rewrites()](const System &S,
                                                          double Seconds) {
    if (!Launcher.empty())
      return std::vector{outsideStrategy(remoteCommand(Seconds), jobFolder())};
    std::vector<Strategy> All = Chosen.empty() ? defaultStrategies(S) : Chosen;
    for (Strategy &Method : All) {
      Method.Seed += Seed;
      if (!Rewrites.empty())
        Method.Preparation = Preparation;
    }
    return All;
  };
  return Options;
}

bool hasOutsideJobs() { return !Launcher.empty() || !Solver.empty(); }
bool hasGoals() { return !Queries.empty(); }

std::vector<Goal> goals(const System &S) {
  std::vector<Goal> Goals;
  for (StringRef Query : Queries) {
    auto [Number, Seconds] = Query.split(':');
    Goal &G = Goals.emplace_back();
    if (Number.getAsInteger(10, G.Query) || G.Query >= S.Clauses.size() ||
        !S.Clauses[G.Query].isQuery() ||
        (!Seconds.empty() && Seconds.getAsDouble(G.Seconds)))
      fail("'" + Query + "' does not name a query; clauses count from 0");
  }
  return Goals;
}

} // namespace hornbeam::settings
