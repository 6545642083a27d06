//===- Prepare.h - Making a module ready to encode --------------*- C++ -*-===//
//
// Every step keeps every behaviour of the program. LLVM's optimisations do not:
// they exploit uninitialised memory and other undefined behaviour.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_PREPARE_PREPARE_H
#define HORNBEAM_LIB_TRANSFORMS_PREPARE_PREPARE_H

#include "Prepare/Properties.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

namespace llvm {
class IRBuilderBase;
} // namespace llvm

namespace hornbeam {

/// The attribute that markUnoptimised sets.
constexpr llvm::StringLiteral UnoptimisedAttribute = "hornbeam-unoptimised";

struct PreparedProgram {
  std::unique_ptr<llvm::Module> IR;
  /// Runs the constructors, main and the destructors.
  llvm::Function *Start = nullptr;
  /// Whether other files may call its functions and change its variables.
  bool IsOpen = false;
  /// Whether it starts elsewhere than at main.
  bool HasEntries = false;
  PropertyTable Properties;
  /// What the verdicts will rest on, one sentence each.
  std::set<std::string> Assumptions;
  std::vector<std::string> Warnings;
};

PreparedProgram prepare(const llvm::Module &Original, const Options &Opts);

/// The steps of prepare().
namespace prep {

void createStart(PreparedProgram &P, const Options &Opts);
/// Calls one of \p Names with any arguments; if there are none, any sequence of
/// exported functions.
void callEntries(PreparedProgram &P, llvm::ArrayRef<std::string> Names,
                 llvm::IRBuilderBase &B);
/// Inlines a model at each call of a C library function that has one.
/// Returns whether there was any.
bool linkLibrary(PreparedProgram &P);
void lowerScanf(llvm::Module &M);
/// Passes variadic arguments in a buffer, on the x86 targets.
void lowerVarargs(llvm::Module &M);
/// Moves the body of \p Callee to \p Call, and erases both.
void splice(llvm::Function &Callee, llvm::CallInst &Call);
/// Evaluates what has constant operands and cannot be undefined, and removes
/// the branches that this rules out.
void foldConstants(llvm::Function &F);
/// Leaves fewer kinds of instruction and operand for the encoder.
void normalise(llvm::Function &F);
/// Moves local variables to registers, with an arbitrary first value.
void promoteLocals(llvm::Function &F);
/// Turns arithmetic on a pointer's integer value back into pointer arithmetic.
void recoverPointers(llvm::Function &F);
} // namespace prep

} // namespace hornbeam

#endif
