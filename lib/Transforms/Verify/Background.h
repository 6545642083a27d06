//===- Background.h - Work of a prover in a child process -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_BACKGROUND_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_BACKGROUND_H

#include "Verify/Ledger.h"
#include "hornbeam/Support/Process.h"
#include <functional>

namespace hornbeam {

/// In a process of its own, the work can run beside the other provers, be
/// stopped at any point, and run out of memory without taking them along.
class Background {
public:
  /// \p Body sends messages to its argument. \p Name is for warnings.
  Background(llvm::StringRef Name, Ledger &Book, std::function<void(int)> Body)
      : Name(Name), Book(Book), Body(std::move(Body)) {}

  /// Lets it run, and hands on its messages for up to \p Seconds, or until
  /// \p Receive returns false or no property is open.
  void follow(double Seconds,
              llvm::function_ref<bool(const Message &)> Receive);
  void pause();
  bool hasEnded() const { return HasEnded; }

private:
  const llvm::StringRef Name;
  Ledger &Book;
  const std::function<void(int)> Body;
  std::unique_ptr<Process> Child;
  bool HasEnded = false;
};

/// For the body: from now on it gets only the time that others leave.
void stepBack();

} // namespace hornbeam

#endif
