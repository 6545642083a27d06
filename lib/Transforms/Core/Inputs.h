//===- Inputs.h - The values that a trace supplies --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_INPUTS_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_INPUTS_H

#include "Core/Trace.h"

namespace hornbeam {

/// A pattern of values, repeated Count times. Each time, Step is added.
struct Run {
  mpz_class Count;
  std::vector<mpz_class> First, Step;
};

/// A function by its name, or else an instruction.
using InputSource = std::pair<std::string, const llvm::Instruction *>;

/// The values that one source gives, in order. After them come zeros.
struct Stream {
  InputSource From;
  std::vector<Run> Runs;
  /// False if some were too irregular and too many to list.
  bool IsComplete = true;

  bool has(uint64_t Position) const {
    return !Ends.empty() && Ends.back() > Position;
  }
  mpz_class at(uint64_t Position) const;

private:
  friend class InputStreams;
  /// The position after each run.
  std::vector<mpz_class> Ends;
};

class InputStreams {
public:
  explicit InputStreams(const Trace &Source) : Source(Source) {}

  /// The results of the calls of an input function.
  const Stream &ofFunction(const std::string &Name);
  /// What a load gives each time, or an uninitialised variable holds.
  const Stream &ofInstruction(const llvm::Instruction &I);

  /// Those that have been asked for, or set.
  const std::map<InputSource, Stream> &all() const { return Known; }

  /// For streams that no trace has filled.
  void set(const InputSource &From, uint64_t Position, const mpz_class &Value);

private:
  Stream &find(const std::string &Name, const llvm::Instruction *At);

  const Trace &Source;
  std::map<InputSource, Stream> Known;
};

} // namespace hornbeam

#endif
