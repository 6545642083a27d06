//===- Emitter.h - Appending commands to a program --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_EMITTER_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_EMITTER_H

#include "Encode/Encoding.h"

namespace hornbeam {

class Emitter {
public:
  Emitter(PreparedProgram &Source, const Options &Opts, EncodingMode Mode)
      : Source(Source), Opts(Opts), Mode(Mode) {}

  PreparedProgram &Source;
  const Options &Opts;
  const EncodingMode Mode;
  Program Code;
  Encoding Result;
  /// The instruction that the next commands belong to.
  const llvm::Instruction *At = nullptr;

  void moveTo(unsigned NewProc, unsigned NewBlock);
  void moveTo(unsigned NewBlock) { moveTo(Proc, NewBlock); }
  unsigned newBlock();
  /// Adds an edge from the current block.
  void branch(const Term &Guard, unsigned To);
  void jump(unsigned To) { branch(boolean(true), To); }
  /// Emits \p Body for the executions where \p Condition holds.
  void when(const Term &Condition, function_ref<void()> Body);

  void assign(ArrayRef<Term> Targets, ArrayRef<Term> Values);
  void havoc(ArrayRef<Term> Targets);
  /// A fact about new variables, or one that holds by construction.
  void constrain(const Term &Condition);
  void call(unsigned Callee, ArrayRef<Term> Args, ArrayRef<Term> Results);
  void reach(GoalKey Key, const Term &Condition);
  void note(Event E, ArrayRef<Term> Values = {},
            const Term &Guard = boolean(true));

  /// Executions where \p Condition is false do not count, because of \p Cause.
  void assume(const Term &Condition, const std::string &Cause);
  /// Behaviour is undefined unless \p Condition holds: checks or assumes it.
  void require(PropertyKind Kind, const Term &Condition);
  /// The same for a condition that the encoding cannot express.
  void requireUnknown(PropertyKind Kind, const std::string &Construct);
  /// What follows may have behaviours that the program has not.
  void approximate(Event::Kind Kind, const std::string &Construct,
                   const Term &Guard = boolean(true));

private:
  void add(Command C);

  unsigned Proc = 0, Current = 0;
};

} // namespace hornbeam

#endif
