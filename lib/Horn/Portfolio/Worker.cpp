//===- Worker.cpp - One answer from a child process -----------------------===//

#include "Worker.h"
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace hornbeam {

static void setLimit(int Resource, rlim_t Value) {
  rlimit Limit{};
  getrlimit(Resource, &Limit);
  Limit.rlim_cur = std::min(Value, Limit.rlim_max);
  setrlimit(Resource, &Limit);
}

void keepToBudget(double Budget) {
  Deadline::countWork(Budget);
  // Z3 and PPL have loops that count nothing. One that takes this much of the
  // processor's time would hardly end with an answer.
  constexpr double LeastSeconds = 5, Slowdown = 20;
  setLimit(RLIMIT_CPU,
           rlim_t(std::clamp(LeastSeconds + Slowdown * Budget, 1.0, 1e9)));
}

llvm::Error Worker::start(const Strategy &Method, const System &S,
                          size_t Megabytes, std::optional<double> Budget) {
  return Process::fork([&](int Pipe) {
           // Z3 prints warnings, and asks what to do when one of its assertions
           // fails.
           int Null = open("/dev/null", O_RDWR);
           for (int Standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
             if (Null >= 0 && Standard != Pipe)
               dup2(Null, Standard);
           enlargeStack();
           setLimit(RLIMIT_CORE, 0);
           if (Megabytes != 0)
             setLimit(RLIMIT_AS, rlim_t(Megabytes) << 20);
           if (Budget)
             keepToBudget(*Budget);
           double Start = Deadline::now();
           Answer Result =
               Method.run(S, Budget ? Deadline().within(*Budget) : Deadline(),
                          nullptr, [&] { sendMessage(Pipe, {}); });
           sendMessage(Pipe, {verdictName(Result.Outcome).str(), Result.Text,
                              Result.Statistics,
                              std::to_string(Deadline::now() - Start)});
         })
      .moveInto(Child);
}

std::optional<Answer> Worker::receive() {
  bool IsAlive = Child->read();
  StringRef Stream = Child->Output;
  IsChecking = Stream.consume_front("\n"); // That is the empty message.
  if (std::optional<Message> Fields = takeMessage(Stream);
      Fields && Fields->size() == 4) {
    Used = std::stod(Fields->back());
    for (Verdict V : {Verdict::Sat, Verdict::Unsat, Verdict::Unknown})
      if (Fields->front() == verdictName(V))
        return Answer{V, (*Fields)[1], (*Fields)[2]};
  }
  if (IsAlive)
    return std::nullopt;
  std::string Failure = Child->failure();
  return Answer{Verdict::Unknown,
                "the worker " +
                    (Failure.empty() ? "wrote no answer" : Failure)};
}

} // namespace hornbeam
