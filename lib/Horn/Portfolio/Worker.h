//===- Worker.h - One answer from a child process ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_WORKER_H

#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "hornbeam/Support/Process.h"

namespace hornbeam {

/// \p Megabytes limits its address space, unless it is 0.
llvm::Expected<std::unique_ptr<Process>>
startWorker(function_ref<Answer()> Compute, size_t Megabytes);

/// Reads what has arrived; the answer, once it is whole or the child has ended.
std::optional<Answer> receiveAnswer(Process &Worker);

} // namespace hornbeam

#endif
