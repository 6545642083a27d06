//===- Program.h - Guarded commands over terms ------------------*- C++ -*-===//
//
// The step between Core and clauses. Registers and memory cells are both
// plain variables here, so liveness and large blocks need no knowledge of C.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_PROGRAM_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_PROGRAM_H

#include "hornbeam/Horn/IR/Term.h"
#include <set>

namespace hornbeam {

struct Command {
  enum class Kind : uint8_t {
    /// Targets := Values, all at once.
    Assign,
    /// Values are arrays Old and Source, and indices Low, High and Shift. The
    /// target is Old, but has Source[K + Shift] for each K in [Low, High). A
    /// clause says so only of the elements that it reads itself.
    Copy,
    /// Targets get any value in their range.
    Havoc,
    Assume,
    /// Targets := procedure Id applied to Values.
    Call,
    /// Goal Id is reached here if Values[0] holds.
    Goal,
    /// Event Id happens here if Values[0] holds, with the other Values.
    Note,
    /// The thread's step ends, as the StepEnd in Id says. It is last in its
    /// block.
    Yield
  };
  Kind Op;
  Terms Targets, Values;
  unsigned Id = 0;
  /// For an assumption: whether it is only a side effect of other code, as the
  /// absence of an overflow is. A slice does not grow for its sake.
  bool IsIncidental = false;
};

struct Block {
  struct Edge {
    Term Guard;
    unsigned To;
  };
  std::vector<Command> Commands;
  /// The guards exclude each other. If none holds, the execution ends.
  std::vector<Edge> Edges;
};

struct Procedure {
  /// No edge enters the first, and none leaves the second.
  static constexpr unsigned Entry = 0, Exit = 1;

  std::string Name;
  Terms Params, Results;
  std::vector<Block> Blocks{2};
};

enum class StepEnd : uint8_t { GoesOn, Pauses, Retires };

/// One thread, or a pool of any number that run the same code.
struct ThreadCode {
  /// The values of Position. Those of the later steps follow the last.
  static constexpr int Paused = -2, Retired = -1, NotStarted = 0, First = 1;

  std::string Name;
  bool IsPool;
  /// The procedure that it begins in.
  unsigned Root;
  /// The global that says which step comes next.
  Term Position;
  /// What each step begins with, and what tells a trace of it.
  std::vector<Command> Prologue, Announcement;

  struct Step {
    unsigned Proc;
    /// The positions at which it can end.
    std::set<int> Next;
  };
  /// From position First on, once it has been cut into them.
  std::vector<Step> Steps;
};

struct Program {
  /// Execution starts in the first, with any values in the globals.
  std::vector<Procedure> Procedures;
  TermSet Globals;
  /// What holds of a variable whenever it has a value.
  TermMap<Term> Ranges;
  /// A name for each goal.
  std::vector<std::string> Goals;
  /// A goal that implies all others: from there on, the commands say nothing.
  std::optional<unsigned> Lost;

  /// Empty without threads. Otherwise the main thread is first.
  std::vector<ThreadCode> Threads;
  /// The globals of which each thread has its own.
  TermSet Private;
  /// The private global in which no two threads of pools agree.
  Term Identity;
  /// The values of some globals before any thread has run.
  TermMap<Term> Initial;
};

} // namespace hornbeam

#endif
