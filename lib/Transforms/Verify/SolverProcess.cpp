//===- SolverProcess.cpp - hornbeam-solve as a child process --------------===//

#include "Verify/SolverProcess.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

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

static Expected<pid_t> spawn(std::vector<std::string> Args, int Output,
                             const std::string &ErrorFile) {
  std::vector<char *> Argv;
  Argv.reserve(Args.size() + 1);
  for (std::string &Arg : Args)
    Argv.push_back(Arg.data());
  Argv.push_back(nullptr);

  posix_spawn_file_actions_t Actions;
  posix_spawn_file_actions_init(&Actions);
  posix_spawn_file_actions_adddup2(&Actions, Output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&Actions, STDERR_FILENO, ErrorFile.c_str(),
                                   O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
  pid_t Child = -1;
  int Status =
      posix_spawn(&Child, Argv[0], &Actions, nullptr, Argv.data(), environ);
  posix_spawn_file_actions_destroy(&Actions);
  if (Status != 0)
    return createStringError("cannot run '" + Args[0] +
                             "': " + sys::StrError(Status));
  return Child;
}

Expected<std::unique_ptr<SolverProcess>>
SolverProcess::start(const System &S, ArrayRef<Question> Questions,
                     double Seconds, const Options &Opts) {
  std::unique_ptr<SolverProcess> P(new SolverProcess);
  std::string Clauses, Queries, Solver, ClauseFile, QueryFile;
  raw_string_ostream OS(Clauses);
  printSystem(OS, S);
  for (const Question &Q : Questions)
    Queries += "--query=" + std::to_string(Q.Query) +
               (Q.Seconds > 0 ? ":" + std::to_string(Q.Seconds) : "") + "\n";

  if (Error E = findSolver(Opts).moveInto(Solver))
    return E;
  if (Error E = ScratchFolder::create().moveInto(P->Scratch))
    return E;
  if (Error E = P->Scratch->write("clauses.smt2", Clauses).moveInto(ClauseFile))
    return E;
  if (Error E = P->Scratch->write("queries", Queries).moveInto(QueryFile))
    return E;

  std::vector<std::string> Args{Solver,
                                ClauseFile,
                                "@" + QueryFile,
                                "--refutation",
                                "--timeout=" + std::to_string(Seconds),
                                "--exit-with=" + std::to_string(getpid())};
  if (!Opts.Engines.empty())
    Args.push_back("--engine=" + Opts.Engines);
  std::array<int, 2> Ends{};
  if (pipe2(Ends.data(), O_CLOEXEC) != 0)
    return createStringError("cannot create a pipe: " + sys::StrError());
  P->Pipe = Ends[0];
  Error Failed = spawn(std::move(Args), Ends[1], P->Scratch->path() + "/errors")
                     .moveInto(P->Child);
  close(Ends[1]);
  if (Failed)
    return Failed;
  return P;
}

SolverProcess::~SolverProcess() {
  if (!hasEnded()) {
    kill(Child, SIGKILL);
    sys::RetryAfterSignal(-1, waitpid, Child, nullptr, 0);
  }
  if (Pipe >= 0)
    close(Pipe);
}

void SolverProcess::reap() {
  constexpr int ExitBadInput = 2;
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, std::exchange(Child, -1), &Status, 0);
  if (WIFSIGNALED(Status)) {
    Failure = std::string("the solver died: ") + strsignal(WTERMSIG(Status));
  } else if (WEXITSTATUS(Status) != 0) {
    auto Errors = MemoryBuffer::getFile(Scratch->path() + "/errors");
    Failure = "the solver failed: " +
              (Errors ? (*Errors)->getBuffer().trim().str() : "no message");
    Rejected = WEXITSTATUS(Status) == ExitBadInput;
  }
}

std::vector<SolverProcess::Reply> SolverProcess::receive() {
  std::array<char, 1 << 16> Buffer;
  ssize_t Count =
      sys::RetryAfterSignal(-1, read, Pipe, Buffer.data(), Buffer.size());
  if (Count <= 0) {
    reap();
    return {};
  }
  // Each reply is "query NUMBER VERDICT", some lines, and "end".
  constexpr StringLiteral End = "\nend\n";
  size_t Searched = Output.size() - std::min(Output.size(), End.size());
  Output.append(Buffer.data(), Count);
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
