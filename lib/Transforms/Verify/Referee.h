//===- Referee.h - The interpreter judges every violation -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_REFEREE_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_REFEREE_H

#include "Core/Execution.h"
#include "Core/Inputs.h"
#include "Memory/Dependence.h"
#include "Verify/Ledger.h"

namespace hornbeam {

namespace execute {
class Image;
} // namespace execute

/// A prover's claim that some inputs violate a property.
struct Counterexample {
  PropertyId Subject;
  /// If it has no approximations, it stands even if it is too long to run.
  const Trace &Found;
  /// The same with its path, to tell in a report. It may give nothing.
  llvm::function_ref<std::optional<Trace>()> WithPath;
};

class Referee {
public:
  /// \p Original is the program as a replay harness will meet it.
  Referee(const llvm::Module &Original, const core::Program &Code,
          const Options &Opts, EventTable &Events, Ledger &Book,
          LazyDependence &Graph, const UpdateSender &Parent);
  ~Referee();

  /// Runs it, and enters the violation if it is one. Returns the run.
  Execution examine(llvm::StringRef Prover, const Counterexample &Claim);
  /// Enters the failure of a run that the interpreter has just made.
  void accept(llvm::StringRef Prover, InputStreams &Inputs,
              const Execution &Run);
  /// The same for the leaks that it has found on its way.
  void acceptLeaks(llvm::StringRef Prover, InputStreams &Inputs,
                   const Execution &Run);

private:
  void enter(PropertyId Id, llvm::StringRef Prover, std::vector<Note> Notes,
             InputStreams &Inputs, const Execution &Run);
  execute::Image &image();

  const llvm::Module &Original;
  const core::Program &Code;
  const Options &Opts;
  EventTable &Events;
  Ledger &Book;
  LazyDependence &Graph;
  const UpdateSender &Parent;
  std::unique_ptr<execute::Image> Program;
};

} // namespace hornbeam

#endif
