//===- Main.cpp - The stand-alone Horn solver -----------------------------===//

#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Format/CLP.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/Portfolio/Race.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Threading.h"
#include <chrono>
#include <csignal>
#include <sys/prctl.h>
#include <unistd.h>

using namespace llvm;
using namespace hornbeam;

namespace {

constexpr int ExitInvalid = 1, ExitBadInput = 2, ExitUndecided = 3;
// A sanitizer reserves more address space than any sensible limit.
constexpr unsigned DefaultMegabytes = LLVM_ADDRESS_SANITIZER_BUILD ? 0 : 4096;

cl::OptionCategory Category("Solver options");
cl::opt<std::string> InputFile(cl::Positional, cl::Required, cl::desc("FILE"),
                               cl::cat(Category));
cl::opt<bool> PrintModel("model", cl::desc("Print the model, if there is one"),
                         cl::cat(Category));
cl::opt<bool>
    PrintRefutation("refutation",
                    cl::desc("Print the derivation of false, if there is one"),
                    cl::cat(Category));
cl::opt<std::string> Validate("validate", cl::value_desc("FILE"),
                              cl::desc("Check this certificate; do not solve"),
                              cl::cat(Category));
cl::list<std::string> Engines("engine", cl::CommaSeparated,
                              cl::value_desc("NAME,..."),
                              cl::desc("Race these engines only"),
                              cl::cat(Category));
cl::list<std::string>
    Rewrites("rewrite", cl::CommaSeparated, cl::value_desc("NAME,..."),
             cl::desc("Run these rewrites, or 'none', instead of the default"),
             cl::cat(Category));
enum class Syntax : uint8_t { SmtLib, CLP };
cl::opt<Syntax>
    InputSyntax("syntax",
                cl::desc("Syntax of FILE (default: CLP for .pl and .clp)"),
                cl::values(clEnumValN(Syntax::SmtLib, "smtlib", "SMT-LIB"),
                           clEnumValN(Syntax::CLP, "clp", "Prolog clauses")),
                cl::cat(Category));
cl::opt<Syntax> PrintClauses(
    "print", cl::ValueOptional,
    cl::desc("Print the clauses after --rewrite; do not solve"),
    cl::values(clEnumValN(Syntax::SmtLib, "", "as SMT-LIB"),
               clEnumValN(Syntax::SmtLib, "smtlib", "as SMT-LIB"),
               clEnumValN(Syntax::CLP, "clp", "as Prolog clauses")),
    cl::cat(Category));
cl::opt<bool>
    PrintStatistics("statistics",
                    cl::desc("Print which engine answered, and its work"),
                    cl::cat(Category));
cl::list<std::string>
    Queries("query", cl::CommaSeparated, cl::value_desc("CLAUSE[:SECONDS],..."),
            cl::desc("Answer each of these queries by itself"),
            cl::cat(Category));
cl::opt<double> Timeout("timeout", cl::value_desc("SECONDS"),
                        cl::desc("Wall time limit (default: none)"),
                        cl::cat(Category));
cl::opt<unsigned> Memory("memory", cl::init(DefaultMegabytes),
                         cl::value_desc("MEGABYTES"),
                         cl::desc("Limit per worker (default: 4096; 0: none)"),
                         cl::cat(Category));
cl::opt<unsigned> Jobs("jobs", cl::value_desc("N"),
                       cl::desc("Workers at once (default: one per core)"),
                       cl::cat(Category));
cl::opt<unsigned> Seed("seed", cl::value_desc("N"),
                       cl::desc("Seed for the engines"), cl::cat(Category));
cl::opt<int> Parent("exit-with", cl::Hidden, cl::value_desc("PID"),
                    cl::desc("Die when this parent process does"));

const ExitOnError OrExit("", ExitBadInput);

[[noreturn]] void fail(const Twine &Message) {
  errs() << "hornbeam-solve: error: " << Message << '\n';
  exit(ExitBadInput);
}

std::unique_ptr<MemoryBuffer> load(StringRef Path) {
  auto Buffer = MemoryBuffer::getFileOrSTDIN(Path);
  if (!Buffer)
    fail("cannot read '" + Path + "': " + Buffer.getError().message());
  return std::move(*Buffer);
}

Rewrite chosenRewrites() {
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

std::vector<Strategy> chosenStrategies(const System &S) {
  std::vector<Strategy> Strategies;
  if (Engines.empty())
    Strategies = defaultStrategies(S);
  for (const std::string &Name : Engines) {
    Expected<Strategy> Found = findStrategy(Name);
    if (!Found)
      fail(toString(Found.takeError()));
    Strategies.push_back(std::move(*Found));
  }
  for (Strategy &Method : Strategies) {
    Method.Seed += Seed;
    if (!Rewrites.empty())
      Method.Preparation = chosenRewrites();
  }
  return Strategies;
}

std::vector<Goal> chosenGoals(const System &S) {
  std::vector<Goal> Goals(Queries.empty() ? 1 : 0);
  for (StringRef Query : Queries) {
    auto [Number, Seconds] = Query.split(':');
    Goal G;
    ClauseId Id = 0;
    if (Number.getAsInteger(10, Id) || Id >= S.Clauses.size() ||
        !S.Clauses[Id].isQuery() ||
        (!Seconds.empty() && Seconds.getAsDouble(G.Seconds)))
      fail("'" + Query + "' does not name a query; clauses count from 0");
    G.Query = Id;
    Goals.push_back(G);
  }
  return Goals;
}

void printAnswer(const Script &Input, const Goal &G, const Answer &Result) {
  bool IsSat = Result.Outcome == Verdict::Sat;
  bool IsKnown = Result.Outcome != Verdict::Unknown;
  if (G.Query)
    outs() << "query " << *G.Query << ' ';
  outs() << (!IsKnown                     ? "unknown"
             : IsSat != Input.IsRuleQuery ? "sat"
                                          : "unsat")
         << '\n';
  if (!IsKnown) {
    std::string Reason = Result.Text;
    std::replace(Reason.begin(), Reason.end(), '\n', ' ');
    outs() << "; " << Reason << '\n';
  } else if (IsSat ? PrintModel : PrintRefutation) {
    outs() << Result.Text;
  }
  if (PrintStatistics && IsKnown)
    outs() << "; " << Result.Statistics << '\n';
  if (G.Query)
    outs() << "end\n";
  outs().flush();
}

int validate(const System &S) {
  CheckResult Result = check(
      S, OrExit(readCertificate(S, load(Validate)->getBuffer(), Validate)));
  if (Result.isValid()) {
    outs() << "valid\n";
    return EXIT_SUCCESS;
  }
  bool IsInvalid = Result.Status == CheckResult::Kind::Invalid;
  outs() << (IsInvalid ? "invalid: " : "undecided: ") << Result.Reason << '\n';
  return IsInvalid ? ExitInvalid : ExitUndecided;
}

int print(const System &S) {
  std::optional<Rewritten> Changed = chosenRewrites()(
      S, Timeout > 0 ? Deadline().within(Timeout) : Deadline());
  std::string Text;
  raw_string_ostream OS(Text);
  (PrintClauses == Syntax::CLP ? printCLP : printSystem)(
      OS, Changed ? Changed->Result : S);
  outs() << Text;
  return EXIT_SUCCESS;
}

Script readInput() {
  StringRef Path = InputFile;
  bool IsCLP = InputSyntax.getNumOccurrences() > 0
                   ? InputSyntax == Syntax::CLP
                   : Path.ends_with_insensitive(".pl") ||
                         Path.ends_with_insensitive(".clp");
  std::unique_ptr<MemoryBuffer> File = load(Path);
  return IsCLP ? Script{OrExit(readCLP(File->getBuffer(), Path, errs()))}
               : OrExit(readScript(File->getBuffer(), Path));
}

int run() {
  auto Start = std::chrono::steady_clock::now();
  Script Input = readInput();
  const System &S = Input.Clauses;
  if (!Validate.empty())
    return validate(S);
  if (PrintClauses.getNumOccurrences() > 0)
    return print(S);

  RaceLimits Limits;
  std::chrono::duration<double> Used = std::chrono::steady_clock::now() - Start;
  if (Timeout > 0)
    Limits.Seconds = Timeout - Used.count();
  Limits.Megabytes = Memory;
  Limits.Jobs = hardware_concurrency(Jobs).compute_thread_count();
  race(S, chosenGoals(S), chosenStrategies(S), Limits,
       [&](const Goal &G, const Answer &A) { printAnswer(Input, G, A); });
  return EXIT_SUCCESS;
}

} // namespace

int main(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter(
      [](raw_ostream &OS) { OS << "hornbeam-solve " HORNBEAM_VERSION "\n"; });
  if (!cl::ParseCommandLineOptions(
          Argc, Argv, "Solves constrained Horn clauses\n", &errs()))
    return ExitBadInput;
  if (Timeout < 0)
    fail("--timeout must not be negative");
  if (Parent != 0 &&
      (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != Parent))
    fail("the parent process is gone");
  // Workers cannot be waited for if this was inherited as ignored.
  std::signal(SIGCHLD, SIG_DFL);
  try {
    return run();
  } catch (const std::exception &Error) {
    fail(InputFile + ": " + Error.what());
  }
}
