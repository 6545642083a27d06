//===- Worker.h - A computation in a child process --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H

#include "hornbeam/Horn/Portfolio/Strategy.h"
#include <sys/types.h>

namespace hornbeam {

/// The child dies with this object, and with this process.
class Worker {
public:
  /// Throws std::system_error if no process can be started.
  Worker(function_ref<Answer()> Compute, size_t Megabytes);
  Worker(const Worker &) = delete;
  Worker &operator=(const Worker &) = delete;
  ~Worker();

  bool isRunning() const { return Running; }
  void setRunning(bool Run);

  /// Readable when receive() would not block.
  int descriptor() const { return Pipe; }
  /// Reads what has arrived; the answer, once the child has ended.
  std::optional<Answer> receive();

private:
  pid_t Child = -1;
  int Pipe = -1;
  bool Running = true;
  std::string Message;
};

} // namespace hornbeam

#endif
