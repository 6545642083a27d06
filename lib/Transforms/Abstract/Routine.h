//===- Routine.h - A function, as the analysis runs it ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ROUTINE_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ROUTINE_H

#include "Abstract/Memory/Scalar.h"

namespace hornbeam::abstract {

/// A register, or else the complement of a constant's position.
using Operand = int;

struct Step {
  const llvm::Instruction *Source;
  std::optional<core::Primitive> Primitive;
  llvm::SmallVector<Operand, 3> Operands;
  /// The registers that nothing needs afterwards.
  llvm::SmallVector<unsigned, 2> Dying;
  /// Nothing if it is not used.
  std::optional<unsigned> Result;
  /// Whether a requirement before it rules out a signed overflow.
  bool FitsSigned = false;
  /// Whether it writes where a loop may fill an array.
  bool MayFill = false;
};

struct Edge {
  unsigned To;
  struct Move {
    const llvm::PHINode *Phi;
    unsigned Register;
    Operand From;
  };
  llvm::SmallVector<Move, 2> Moves;
  llvm::SmallVector<unsigned, 4> Dying;
};

/// A block, or the part of one up to a call.
struct Segment {
  /// The last is a terminator or a call.
  std::vector<Step> Steps;
  /// One for each successor.
  llvm::SmallVector<Edge, 2> Edges;
  /// If a loop starts here, the first segment after it; otherwise zero.
  unsigned LoopEnd = 0;
  /// The registers that hold a status, which is yet to be tested. States that
  /// differ in those are worth keeping apart.
  llvm::SmallVector<unsigned, 2> Flags;
  /// The registers whose values depend on the way here.
  llvm::SmallVector<unsigned, 0> Variables;
};

/// Values share registers, and a dead one is cleared. So a state is as small as
/// what is live, and a join never meets a dead value.
struct Routine {
  Routine(const llvm::Function &F, Objects &Table);

  /// In the order of core::orderParts.
  std::vector<Segment> Segments;
  std::vector<Scalar> Constants;
  std::vector<std::optional<unsigned>> Parameters;
  unsigned RegisterCount = 1;
  std::vector<const llvm::AllocaInst *> Locals;
};

} // namespace hornbeam::abstract

#endif
