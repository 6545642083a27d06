//===- Worker.cpp - A computation in a child process ----------------------===//

#include "Worker.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/raw_ostream.h"
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using llvm::sys::RetryAfterSignal;

namespace hornbeam {

static void setLimit(int Resource, rlim_t Value) {
  rlimit Limit{};
  getrlimit(Resource, &Limit);
  Limit.rlim_cur = std::min(Value, Limit.rlim_max);
  setrlimit(Resource, &Limit);
}

/// The message is the verdict as one digit, the statistics, and from the next
/// line on the text.
[[noreturn]] static void runChild(function_ref<Answer()> Compute, int Pipe,
                                  pid_t Parent, size_t Megabytes) noexcept {
  constexpr rlim_t StackBytes = rlim_t(120) << 20;
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != Parent)
    _exit(EXIT_FAILURE);
  // Z3 prints warnings, and asks what to do when one of its assertions fails.
  int Null = open("/dev/null", O_RDWR);
  for (int Standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (Null >= 0 && Standard != Pipe)
      dup2(Null, Standard);
  setLimit(RLIMIT_CORE, 0);
  setLimit(RLIMIT_STACK, StackBytes);
  if (Megabytes != 0)
    setLimit(RLIMIT_AS, rlim_t(Megabytes) << 20);

  Answer Result = Compute();
  llvm::raw_fd_ostream OS(Pipe, /*shouldClose=*/false);
  OS << static_cast<int>(Result.Outcome) << Result.Statistics << '\n'
     << Result.Text;
  OS.flush();
  _exit(OS.has_error() ? EXIT_FAILURE : EXIT_SUCCESS);
}

Worker::Worker(function_ref<Answer()> Compute, size_t Megabytes) {
  std::array<int, 2> Ends{};
  if (pipe2(Ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  pid_t Parent = getpid();
  Child = fork();
  int Cause = errno;
  if (Child == 0)
    runChild(Compute, Ends[1], Parent, Megabytes);
  close(Ends[1]);
  Pipe = Ends[0];
  if (Child < 0) {
    close(Pipe);
    throw std::system_error(Cause, std::generic_category(), "fork");
  }
}

Worker::~Worker() {
  if (Child > 0) {
    kill(Child, SIGKILL);
    RetryAfterSignal(-1, waitpid, Child, nullptr, 0);
  }
  close(Pipe);
}

void Worker::setRunning(bool Run) {
  if (std::exchange(Running, Run) != Run)
    kill(Child, Run ? SIGCONT : SIGSTOP);
}

std::optional<Answer> Worker::receive() {
  std::array<char, 1 << 16> Buffer;
  ssize_t Count =
      RetryAfterSignal(-1, read, Pipe, Buffer.data(), Buffer.size());
  if (Count > 0) {
    Message.append(Buffer.data(), Count);
    return std::nullopt;
  }

  int Status = 0;
  RetryAfterSignal(-1, waitpid, std::exchange(Child, -1), &Status, 0);
  if (WIFSIGNALED(Status))
    return Answer{Verdict::Unknown, std::string("the worker died: ") +
                                        strsignal(WTERMSIG(Status))};
  auto [Statistics, Text] = StringRef(Message).substr(1).split('\n');
  for (Verdict V : {Verdict::Sat, Verdict::Unsat, Verdict::Unknown})
    if (WEXITSTATUS(Status) == EXIT_SUCCESS &&
        Message.starts_with(std::to_string(static_cast<int>(V))))
      return Answer{V, Text.str(), Statistics.str()};
  return Answer{Verdict::Unknown, "the worker ended with status " +
                                      std::to_string(WEXITSTATUS(Status)) +
                                      " and no answer"};
}

} // namespace hornbeam
