//===- SolverProcess.h - hornbeam-solve as a child --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_SOLVERPROCESS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_SOLVERPROCESS_H

#include "hornbeam/Horn/IR/System.h"
#include "hornbeam/Support/Process.h"
#include "hornbeam/Transforms/Options.h"

namespace hornbeam {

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
    /// The certificate, or the reason.
    std::string Text;
  };

  static llvm::Expected<std::unique_ptr<SolverProcess>>
  start(const System &S, ArrayRef<Question> Questions, const Options &Opts);

  /// Readable when receive() would not block.
  Process &process() { return *Child; }
  /// The replies that are complete by now.
  std::vector<Reply> receive();

  bool hasEnded() const { return Child->hasEnded(); }
  /// Once it has ended: why some question may lack its reply.
  std::string failure() const;
  bool rejectedItsOptions() const;
  std::vector<std::string> warnings() const;

private:
  std::unique_ptr<Process> Child;
};

} // namespace hornbeam

#endif
