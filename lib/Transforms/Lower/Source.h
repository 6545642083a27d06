//===- Source.h - Making the input explicit ---------------------*- C++ -*-===//
//
// These steps work on a copy of the input, which is still LLVM IR, and put
// calls of Core's primitives into it. Each keeps every behaviour. LLVM's
// optimisations do not: they exploit uninitialised memory and overflow.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_SOURCE_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_SOURCE_H

#include "Core/Core.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallPtrSet.h"

namespace hornbeam::lowering {

class Builder;

/// On an `indirectbr`: the number that stands for the address of each label.
constexpr llvm::StringLiteral LabelNumbers = "hornbeam.labels";

struct Source {
  Source(const llvm::Module &Original, const Options &Opts);

  std::unique_ptr<llvm::Module> IR;
  const Options &Opts;
  /// What runs first, and what runs the destructors; null if there are none.
  llvm::Function *Start = nullptr, *Finish = nullptr;
  /// The globals whose address is known only once the program starts.
  llvm::SmallPtrSet<const llvm::GlobalValue *, 4> ResolvedLate;

  struct Dispute {
    std::string Cause;
    /// What the module says that the symbol is.
    llvm::Constant *Original = nullptr;
  };
  /// The globals to which the link may give another meaning.
  llvm::MapVector<const llvm::GlobalValue *, Dispute> Disputes;
};

/// Functions that these steps call, and that Builtins.cpp defines.
constexpr llvm::StringLiteral ExitName = "hornbeam.exit",
                              RequireName = "hornbeam.require",
                              RequireWrittenName = "hornbeam.require_written";
void requireBefore(llvm::Instruction &I, PropertyKind Kind, llvm::Value *Holds);

/// An attribute of a call whose variadic arguments could be any.
constexpr llvm::StringLiteral OpenEndedCall = "hornbeam-open-ended";

/// Null for an indirect call and for inline assembly.
const llvm::Function *calleeOf(const llvm::CallBase &Call);
/// Whether it is `setjmp` or its like.
bool returnsTwice(const llvm::CallBase &Call);

/// Whether it is as the front end wrote it. An optimiser may compute a value
/// that overflows and then not use it, and it may drop an operation altogether.
bool isUnoptimised(const llvm::Function &F);

// Fortified.cpp.
/// Turns `__memset_chk` and its like into the functions that they check.
void undoFortifying(llvm::Module &M);

// Assertions.cpp.
/// Turns every form of assertion into `core.reach` and `core.check`.
void markAssertions(llvm::Module &M, core::Program &P);

// Cbmc.cpp.
/// Resolves the names of CBMC's that stand for something else. Without
/// --harness=cbmc, it only warns of the first.
void prepareCbmc(Source &S, core::Program &P);

// Unchecked.cpp.
/// Notes which accesses name their object, before promotion hides that.
void markNamedAccesses(llvm::Module &M);

// Jumps.cpp.
void lowerJumps(llvm::Module &M, const Options &Opts);
/// Metadata on a `ret` by which a longjmp leaves a function.
constexpr llvm::StringLiteral JumpingReturn = "hornbeam.jumps";

// Comparisons.cpp.
/// Whether each function that qsort or bsearch is given evidently has no
/// effect.
bool comparesPurely(const llvm::Module &M);

// Start.cpp, Symbols.cpp and Entries.cpp.
void createStart(Source &S, core::Program &P);
/// Does what the linker and the loader do before any constructor.
void resolveSymbols(Source &S, core::Program &P, Builder &B);
/// A pointer to a function without a body gets one to a wrapper that calls it.
void wrapDeclarations(llvm::Module &M);
/// Visits the globals of \p M that \p Assembly names.
void forEachNamedGlobal(llvm::StringRef Assembly, llvm::Module &M,
                        llvm::function_ref<void(llvm::GlobalValue &)> Visit);
/// Calls one of Options::Entries with any arguments; if there are none, any
/// sequence of exported functions.
void callEntries(Source &S, core::Program &P, Builder &B);

// Spellings.cpp.
/// Notes how the source writes each local and each load, before promotion hides
/// that.
void spellLoads(llvm::Function &F);
/// Moves the names that hornbeam.h gives its inputs onto their calls.
void spellInputs(llvm::Module &M);

// Normalise.cpp, Marks.cpp and Scopes.cpp.
/// Runs all that follow, on a function that is about to be translated.
void normalise(llvm::Function &F, const Options &Opts, bool IsModel);
/// Turns the traps that clang's -fsanitize left into requirements.
void readSanitizerMarks(llvm::Function &F, const Options &Opts);
/// Clang omits lifetime markers after a label. The debug information has them.
void addMissingLifetimes(llvm::Function &F, const Options &Opts);
/// Moves each `alloca` to the start of its scope, and ends it after that.
void placeLocals(llvm::Function &F);

// ConstLocals.cpp.
/// For --check=readonly. Marks the writes that initialise them.
void guardConstLocals(llvm::Function &F);
/// A `const` local that a call initialises is not safe from code outside.
void releaseConstResults(llvm::Function &F);
constexpr llvm::StringLiteral InitialisingWrite = "hornbeam.initialises";

/// Metadata on a local: its address is kept in a variable, so it may be used
/// after its scope; and the end of its scope could not be found.
constexpr llvm::StringLiteral AliasedLocal = "hornbeam.aliased",
                              UnscopedLocal = "hornbeam.unscoped";

} // namespace hornbeam::lowering

#endif
