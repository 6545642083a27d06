//===- Process.cpp - Child processes --------------------------------------===//

#include "hornbeam/Support/Process.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Alignment.h"
#include "llvm/Support/Errno.h"
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

using namespace llvm;

namespace hornbeam {

constexpr int CannotRun = 127, KilledBy = 128;

double wallSeconds() {
  using namespace std::chrono;
  return duration<double>(steady_clock::now().time_since_epoch()).count();
}

void enlargeStack() {
  // The kernel leaves this much room, whatever limit the process started with.
  constexpr rlim_t StackBytes = rlim_t(120) << 20;
  rlimit Limit{};
  getrlimit(RLIMIT_STACK, &Limit);
  Limit.rlim_cur = std::clamp(StackBytes, Limit.rlim_cur, Limit.rlim_max);
  setrlimit(RLIMIT_STACK, &Limit);
}

void prepareHeap() {
  constexpr int KeptBytes = 32 << 20;
  for (int Setting : {M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_TOP_PAD})
    mallopt(Setting, KeptBytes);
  // This makes the heap grow by its new padding, all of which gets the advice.
  std::vector<char> Block;
  Block.reserve(KeptBytes / 2);
  madvise(Block.data() +
              offsetToAlignedAddr(Block.data(), Align(getpagesize())),
          KeptBytes, MADV_HUGEPAGE);
}

static Error systemError(const Twine &What) {
  return createStringError(What + ": " + sys::StrError());
}

static int statusOf(int WaitStatus) {
  return WIFSIGNALED(WaitStatus) ? KilledBy + WTERMSIG(WaitStatus)
                                 : WEXITSTATUS(WaitStatus);
}

Error Process::launch(function_ref<void(int)> Body) {
  std::array<int, 2> Ends{};
  if (pipe2(Ends.data(), O_CLOEXEC) != 0)
    return systemError("cannot create a pipe");
  pid_t Parent = getpid();
  Child = ::fork();
  if (Child == 0) {
    // The parent's handlers would remove its files, or print its report.
    for (int Signal : {SIGHUP, SIGINT, SIGTERM, SIGPIPE, SIGCHLD, SIGABRT,
                       SIGILL, SIGTRAP, SIGFPE, SIGBUS, SIGSEGV, SIGALRM})
      std::signal(Signal, SIG_DFL);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != Parent ||
        ::write(Ends[1], "!", 1) != 1)
      _exit(EXIT_FAILURE);
    close(Ends[0]);
    stampTo(-1);
    [&]() noexcept { Body(Ends[1]); }();
    _exit(EXIT_SUCCESS);
  }
  Error Failure =
      Child < 0 ? systemError("cannot start a process") : Error::success();
  close(Ends[1]);
  Pipe = Ends[0];
  // A child that is paused before its first byte could outlive its parent.
  char Ready = 0;
  sys::RetryAfterSignal(-1, ::read, Pipe, &Ready, 1);
  return Failure;
}

Expected<std::unique_ptr<Process>> Process::fork(function_ref<void(int)> Body) {
  std::unique_ptr<Process> P(new Process);
  if (Error E = P->launch(Body))
    return E;
  return P;
}

/// Forks, and returns in the child. The parent stays to clean up after it.
static void supervise(const std::string &JobFile) {
  sigset_t Awaited, Before;
  sigemptyset(&Awaited);
  for (int Signal : {SIGCHLD, SIGTERM, SIGINT, SIGHUP})
    sigaddset(&Awaited, Signal);
  sigprocmask(SIG_BLOCK, &Awaited, &Before);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  setpgid(0, 0); // It must outlive a signal to the caller's whole group.
  pid_t Job = ::fork();
  if (Job < 0)
    _exit(CannotRun);
  setpgid(Job, Job);
  if (Job == 0) {
    sigprocmask(SIG_SETMASK, &Before, nullptr);
    return;
  }
  int Status = 0, Signal = SIGCHLD;
  bool HasEnded = false;
  while (Signal == SIGCHLD && !HasEnded) {
    sigwait(&Awaited, &Signal);
    HasEnded = waitpid(Job, &Status, WNOHANG) == Job;
  }
  // A launcher needs a moment to cancel its job.
  constexpr timespec Grace{2, 0};
  if (!HasEnded && kill(-Job, SIGTERM) == 0)
    sigtimedwait(&Awaited, nullptr, &Grace);
  kill(-Job, SIGKILL);
  unlink(JobFile.c_str());
  _exit(HasEnded ? statusOf(Status) : EXIT_FAILURE);
}

Expected<std::unique_ptr<Process>> Process::start(const Invocation &Call) {
  std::unique_ptr<Process> P(new Process);
  P->IsSupervised = Call.JobFile.has_value();
  P->Errors = Call.CapturesErrors ? memfd_create("errors", MFD_CLOEXEC) : -1;
  if (Call.CapturesErrors && P->Errors < 0)
    return systemError("cannot create a file in memory");
  std::vector<char *> Argv;
  Argv.reserve(Call.Args.size() + 1);
  for (const std::string &Arg : Call.Args)
    Argv.push_back(const_cast<char *>(Arg.c_str()));
  Argv.push_back(nullptr);

  if (Error E = P->launch([&](int Output) {
        if (Call.JobFile)
          supervise(*Call.JobFile);
        dup2(Output, STDOUT_FILENO);
        if (P->Errors >= 0)
          dup2(P->Errors, STDERR_FILENO);
        if ((!Call.Input || replaceInput(*Call.Input)) &&
            (Call.Folder.empty() || chdir(Call.Folder.c_str()) == 0))
          execvp(Argv[0], Argv.data());
        writeAll(STDERR_FILENO, "cannot run '" + Call.Args[0] +
                                    "': " + sys::StrError() + "\n");
        _exit(CannotRun);
      }))
    return E;
  return P;
}

void Process::kill() const {
  if (!hasEnded())
    ::kill(Child, IsSupervised ? SIGTERM : SIGKILL);
}

Process::~Process() {
  kill();
  if (!hasEnded())
    sys::RetryAfterSignal(-1, waitpid, Child, nullptr, 0);
  for (int Descriptor : {Pipe, Errors})
    if (Descriptor >= 0)
      close(Descriptor);
}

void Process::setRunning(bool Run) {
  if (std::exchange(IsRunning, Run) == Run || hasEnded())
    return;
  ::kill(Child, Run ? SIGCONT : SIGSTOP);
  if (!Run)
    PausedAt = clockSeconds();
  else if (ClockOrigin)
    *ClockOrigin += clockSeconds() - PausedAt;
}

int Process::status() const { return statusOf(WaitStatus); }

std::string Process::failure() const {
  if (WIFSIGNALED(WaitStatus))
    return std::string("died: ") + strsignal(WTERMSIG(WaitStatus));
  return status() == 0 ? "" : "ended with status " + utostr(status());
}

std::string Process::errors() const {
  std::string Text(std::clamp<off_t>(lseek(Errors, 0, SEEK_END), 0, 1 << 20),
                   '\0');
  Text.resize(std::max<ssize_t>(pread(Errors, Text.data(), Text.size(), 0), 0));
  return StringRef(Text).trim().str();
}

// Each field is its length, a colon and its bytes. A newline ends the message.
void sendMessage(int Descriptor, const Message &Fields) {
  std::string Frame;
  for (const std::string &Field : Fields)
    Frame += utostr(Field.size()) + ":" + Field;
  writeAll(Descriptor, Frame + "\n" + stampFor(Descriptor));
}

std::optional<Message> takeMessage(StringRef &Stream) {
  std::vector<StringRef> Fields;
  StringRef Rest = Stream;
  while (!Rest.consume_front("\n")) {
    size_t Size = 0;
    if (Rest.consumeInteger(10, Size) || !Rest.consume_front(":") ||
        Rest.size() < Size)
      return std::nullopt;
    Fields.push_back(Rest.take_front(Size));
    Rest = Rest.drop_front(Size);
  }
  Stream = Rest;
  return Message(Fields.begin(), Fields.end());
}

} // namespace hornbeam
