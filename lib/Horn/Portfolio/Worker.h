//===- Worker.h - One answer from a child process ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H

#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "hornbeam/Support/Process.h"

namespace hornbeam {

/// For a child: it counts work, and gets about so many seconds of it.
void keepToBudget(double Budget);

class Worker {
public:
  /// \p Megabytes limits its address space, unless it is 0. With a \p Budget,
  /// it counts work, and stops after so many seconds of it.
  llvm::Error start(const Strategy &Method, const System &S, size_t Megabytes,
                    std::optional<double> Budget = std::nullopt);

  /// Reads what has arrived; the answer, once it is whole or the child has
  /// ended.
  std::optional<Answer> receive();

  /// Null before the start.
  std::unique_ptr<Process> Child;
  /// Whether it has a certificate, which it is now checking.
  bool IsChecking = false;
  /// With a budget: the seconds that it has used, if it has told.
  std::optional<double> Used;
};

} // namespace hornbeam

#endif
