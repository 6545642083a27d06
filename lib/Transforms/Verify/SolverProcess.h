//===- SolverProcess.h - hornbeam-solve as a child process ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_SOLVERPROCESS_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_SOLVERPROCESS_H

#include "hornbeam/Horn/IR/System.h"
#include "hornbeam/Transforms/Clang.h"
#include "hornbeam/Transforms/Options.h"
#include <sys/types.h>

namespace hornbeam {

/// Whatever the solver does, it cannot harm the compiler that runs this pass.
/// It dies with this object, and with this process.
class SolverProcess {
public:
  struct Question {
    ClauseId Query;
    /// A limit for this query alone; 0 for none.
    double Seconds = 0;
  };
  struct Reply {
    ClauseId Query;
    /// `sat`, `unsat` or `unknown`.
    std::string Verdict;
    /// The derivation, or the reason.
    std::string Text;
  };

  /// \p Seconds is 0 for no limit.
  static llvm::Expected<std::unique_ptr<SolverProcess>>
  start(const System &S, ArrayRef<Question> Questions, double Seconds,
        const Options &Opts);
  SolverProcess(const SolverProcess &) = delete;
  SolverProcess &operator=(const SolverProcess &) = delete;
  ~SolverProcess();

  /// Readable when receive() would not block.
  int descriptor() const { return Pipe; }
  /// The replies that are complete by now.
  std::vector<Reply> receive();

  bool hasEnded() const { return Child < 0; }
  /// Once it has ended: what went wrong, if anything.
  const std::string &failure() const { return Failure; }
  bool rejectedItsInput() const { return Rejected; }

private:
  SolverProcess() = default;
  void reap();

  std::unique_ptr<ScratchFolder> Scratch;
  pid_t Child = -1;
  int Pipe = -1;
  std::string Output, Failure;
  bool Rejected = false;
};

} // namespace hornbeam

#endif
