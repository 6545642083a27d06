//===- Emitter.h - Appending commands to a program --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_EMITTER_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_EMITTER_H

#include "Encode/Encoding.h"

namespace hornbeam {

class Emitter {
public:
  Emitter(const core::Program &Source, const Options &Opts, EncodingMode Mode)
      : Source(Source), Opts(Opts), Mode(std::move(Mode)) {}

  const core::Program &Source;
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
  /// Goes on in a new block. Long code can be cut only between blocks.
  void split();
  /// Emits \p Body for the executions where \p Condition holds.
  void when(const Term &Condition, function_ref<void()> Body);

  void assign(ArrayRef<Term> Targets, ArrayRef<Term> Values);
  void havoc(ArrayRef<Term> Targets);
  /// See Command::Kind::Copy.
  void copy(const Term &Target, ArrayRef<Term> Values);
  /// A variable that every procedure shares. It starts with any value.
  Term global(const std::string &Name, const z3::sort &Sort);
  /// A fact about new variables, or one that holds by construction.
  void constrain(const Term &Condition);
  /// See Command::IsIncidental.
  void remark(const Term &Condition);
  void call(unsigned Callee, ArrayRef<Term> Args, ArrayRef<Term> Results);
  void yield(StepEnd How);
  void reach(GoalKey Key, const Term &Condition);
  void note(const Event &E, ArrayRef<Term> Values = {});
  void note(Event::Kind Kind, const std::string &Text,
            const Term &Guard = boolean(true));

  /// Executions where \p Condition is false do not count, because of \p Cause.
  void assume(const Term &Condition, const std::string &Cause);
  /// What follows may have behaviours that the program has not.
  void approximate(Event::Kind Kind, const std::string &Construct,
                   const Term &Guard = boolean(true));
  /// Where \p Guard holds, the encoding does not fit the program. So any
  /// property may fail from there on.
  void lose(Event::Kind Kind, const std::string &Construct, const Term &Guard);
  bool isRefined(Event::Kind Kind) const { return Mode.Refined.contains(Kind); }

private:
  /// Nothing if this encoding does not ask for it.
  std::optional<unsigned> goal(GoalKey Key);
  void add(Command C);

  unsigned Proc = 0, Current = 0;
};

} // namespace hornbeam

#endif
