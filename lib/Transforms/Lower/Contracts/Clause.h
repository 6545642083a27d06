//===- Clause.h - One condition of a contract -------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_CONTRACTS_CLAUSE_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_CONTRACTS_CLAUSE_H

#include "Lower/Builder.h"
#include "Lower/Contracts/Contracts.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

namespace hornbeam::lowering {

/// Thrown for a contract that is not written as it must be.
struct Mistake {
  SourceLocation Where;
  std::string Cause;
};

/// The code of an expression. It has been cut out of its function's flow, and
/// stays there only to be copied. Of that function it uses only the variables.
struct Region {
  llvm::CallInst *Begin, *End;

  llvm::SmallSetVector<llvm::BasicBlock *, 8> blocks() const;
  /// What it uses and does not compute.
  llvm::SmallSetVector<llvm::Value *, 8> inputs() const;
};

struct Clause {
  Property Subject;
  PropertyId Id = 0;
  /// Its code came just before this.
  llvm::Instruction *Place;
  Region Test;
  /// Each stores the value of a `hornbeam_old` for the test to read.
  std::vector<Region> Olds;
  /// The variables that nothing else uses.
  llvm::SmallPtrSet<llvm::Value *, 8> Own;
  bool HasQuantifier = false, RelatesPointers = false;

  bool is(PropertyKind Kind) const { return Subject.Kind == Kind; }
  llvm::DebugLoc location() const { return Test.Begin->getDebugLoc(); }
  [[noreturn]] void refuse(const llvm::Twine &Cause) const {
    throw Mistake{Subject.Where, Cause.str()};
  }
};

/// Null unless \p V calls `__hornbeam_NAME`, as the macros of hornbeam.h do.
llvm::CallInst *asMarker(llvm::Value &V, llvm::StringRef Name);

// Clauses.cpp.
/// Cuts the clauses out of \p F, in the order in which they run.
std::vector<Clause> cutClauses(llvm::Function &F);
/// Inlines what it calls, and makes sure that it ends and changes nothing. All
/// functions must have lost their clauses first.
void prepare(Clause &C, const Options &Opts);
/// The code that puts the arguments of \p F into its parameters.
llvm::iterator_range<llvm::BasicBlock::iterator> prologueOf(llvm::Function &F);

// Rules.cpp.
/// Whether it is a call of the C library that only computes.
bool isPureLibraryCall(const llvm::Instruction &I, const Options &Opts);
/// Refuses \p C if \p Part of it names a variable that has no value yet when
/// the function starts.
void requireOnlyParameters(const Clause &C, const Region &Part);
/// Refuses \p C if its instruction \p I would change what the program does.
void requireHarmless(const Clause &C, llvm::Instruction &I,
                     const Options &Opts);
void requireNoLoop(const Clause &C);
/// These two are for preconditions and postconditions.
void requireAtStart(const Clause &C);
void requireResultType(const Clause &C, const llvm::Function &Subject);

// Copies.cpp.
/// Writes copies of regions at the end of the builder's block.
struct Copier {
  Builder &B;
  /// What stands for the inputs, if they are another function's.
  const llvm::ValueToValueMapTy *Inputs = nullptr;
  /// Where the function's result is.
  llvm::Value *Result = nullptr;
  /// The pointers that an assumed `hornbeam_valid` may give objects of their
  /// own.
  enum class Fresh : uint8_t { None, Result, All } GetsObjects = Fresh::None;

  void copy(const Region &Original, ClauseUse Use) const;
  void copyOlds(const Clause &C, ClauseUse::Mode As) const;
  /// A check also says that the clause has been reached.
  void copyTest(const Clause &C, ClauseUse::Mode As) const;
  void reach(const Clause &C) const;
};
/// Lets \p Write add blocks just before \p Next.
void insertCode(llvm::Instruction &Next,
                llvm::function_ref<void(Builder &)> Write);

// Invariants.cpp and Shells.cpp. They are given only clauses with a property.
void placeInvariants(llvm::ArrayRef<const Clause *> Invariants, const Source &S,
                     core::Program &P, const ContractPlan &Plan);
/// \p Clauses are in \p Subject or in its `hornbeam_contract`. Those that are
/// not in Program::Contracts are not checked.
void wrapInShells(llvm::Function &Subject,
                  llvm::ArrayRef<const Clause *> Clauses, core::Program &P,
                  bool ChecksRaces);

// Quantifiers.cpp.
void expandQuantifiers(llvm::Function &F, bool HasThreads);

} // namespace hornbeam::lowering

#endif
