//===- Races.cpp - Races as checks ----------------------------------------===//
//
// There is a race if one thread is about to make a plain access while another
// makes one that conflicts with it. So before each plain access that has
// rivals, a thread may note what it is about to do, and pause for good. Each
// rival checks that no such note is about its own bytes.
//
// A copy is one step in Core. That is exact as long as it has no race, so
// copies are watched even if races are not checked.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Threads/Ghosts.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

struct Operands {
  /// Null for code outside.
  Value *Pointer = nullptr;
  /// Null for the whole object.
  Value *Bytes = nullptr;
};

Operands operandsOf(const SharedAccess &A, Builder &B) {
  const Instruction &I = *A.At;
  if (!A.Bytes.Start)
    return {};
  if (isa<LoadInst, StoreInst>(I))
    return {I.getOperand(isa<StoreInst>(I)), B.getWord(*A.Bytes.Bytes)};
  if (core::is(I, Primitive::Copy) || core::is(I, Primitive::Fill))
    return {I.getOperand(A.Writes ? 0 : 1), I.getOperand(2)};
  return {I.getOperand(0),
          core::is(I, Primitive::Touch) ? I.getOperand(1) : nullptr};
}

/// Whether C has such an access. The end of a local is none.
bool isInC(const SharedAccess &A) {
  return A.Bytes.Bytes != 0 && !isa<ReturnInst>(A.At) &&
         !core::is(*A.At, Primitive::Uninitialise) &&
         !(core::is(*A.At, Primitive::End) &&
           isa<AllocaInst>(A.At->getOperand(0)));
}

/// Whether a real thread can see a part of it done, or of the library's call
/// that it is in. In Core none can.
bool isDivisible(const SharedAccess &A) {
  if (isa<LoadInst, StoreInst>(A.At))
    return A.Given->Step ||
           *A.Bytes.Bytes > A.At->getModule()->getDataLayout().getPointerSize();
  return core::is(*A.At, Primitive::Copy) || core::is(*A.At, Primitive::Fill);
}

class RaceWatch {
public:
  RaceWatch(core::Program &P, const Options &Opts, Protection &Facts)
      : P(P), Facts(Facts),
        ChecksRaces(Opts.Checks.contains(PropertyKind::Race)) {}

  void
  run(const Conflicts &Found,
      function_ref<Value *(Builder &, const Instruction &)> IsOutsideSections) {
    for (const SharedAccess &A : Found.Accesses)
      plan(A);
    // A thread looks for a paused rival before it pauses itself.
    for (const Pause &Each : make_second_range(Pauses))
      for (const SharedAccess *Rival : make_second_range(Each.Rivals))
        addCollision(Each, *Rival);
    for (const Pause &Each : make_second_range(Pauses)) {
      Builder B(const_cast<Instruction *>(Each.Access->At));
      addPause(Each, B, IsOutsideSections(B, *Each.Access->At));
    }
  }

private:
  /// The same in every thread that runs the instruction.
  using Key = std::pair<const Instruction *, unsigned>;
  static Key keyOf(const SharedAccess &A) {
    return {A.At, A.Writes + 2 * !A.Bytes.Start};
  }

  struct Pause {
    const SharedAccess *Access = nullptr;
    unsigned Number = 0;
    /// Nothing if it only matters that the access could be torn.
    std::optional<PropertyId> Id;
    MapVector<Key, const SharedAccess *> Rivals;
    /// What keeps it from being followed; empty if nothing.
    StringRef Doubt;
    /// What it was about to access, unless that is fixed.
    GlobalVariable *Pointer = nullptr, *Bytes = nullptr;
  };

  /// Whether the library's call may reach its own state, which it guards
  /// itself; and whether it may reach the program's.
  std::pair<bool, bool> ownersOf(const SharedAccess &A) {
    bool IsLibrarys = false, IsPrograms = false;
    if (!A.Given->Step || !A.Bytes.Start)
      return {false, true};
    for (const Value *Site :
         make_first_range(Facts.Pointers.Graph[*A.Bytes.Start].Objects))
      if (!core::isReadOnly(*Site))
        (core::hasTrait(*Site, core::Trait::Library) ? IsLibrarys
                                                     : IsPrograms) = true;
    return {IsLibrarys, IsPrograms || !IsLibrarys};
  }

  static bool isAtomic(const SharedAccess &A) {
    return A.Given->LeastDepth > 0 ||
           (A.Given->Step &&
            kindOf<StepRole>(*A.Given->Step) != StepRole::Library);
  }

  void plan(const SharedAccess &A) {
    bool HasCallbacks = !Facts.Pointers.Callbacks.empty();
    auto [IsLibrarys, IsPrograms] = ownersOf(A);
    if (!isInC(A) || isAtomic(A) || !IsPrograms ||
        !(A.IsContended || HasCallbacks) || !(ChecksRaces || isDivisible(A)))
      return;
    std::optional<PropertyId> Id;
    if (ChecksRaces)
      Id = P.Properties.intern({locate(*A.At), PropertyKind::Race, ""});
    if (!HasCallbacks && !A.HasFurtherRivals &&
        none_of(A.Rivals, [](auto *Rival) { return isInC(*Rival); }))
      return;
    Pause &Own = Pauses[keyOf(A)];
    if (!Own.Access)
      Own = {&A, static_cast<unsigned>(Pauses.size()), Id};
    if (HasCallbacks)
      Own.Doubt = "a function that code outside may call";
    else if (A.HasFurtherRivals)
      Own.Doubt = "an access that too many others may race with";
    else if (IsLibrarys)
      Own.Doubt = "memory that may be the C library's own";
    else if (!A.Bytes.Start)
      Own.Doubt = "what code outside the program accesses";
    for (const SharedAccess *Rival : A.Rivals)
      if (isInC(*Rival))
        Own.Rivals.try_emplace(keyOf(*Rival), Rival);
    if (!Own.Doubt.empty()) {
      Own.Rivals.clear();
    } else if (!Own.Pointer &&
               !(Facts.isFixed(A.Bytes) && all_of(A.Rivals, [&](auto *Rival) {
                   return Facts.isFixed(Rival->Bytes);
                 }))) {
      uint64_t Word = P.IR->getDataLayout().getPointerSize();
      Own.Pointer = addVariable(*P.IR, "paused.pointer", Word);
      Own.Bytes = addVariable(*P.IR, "paused.bytes", Word);
    }
  }

  void require(const Pause &First, Builder &B, Value *Holds,
               const Twine &Text) const {
    if (First.Id)
      B.primitive(Primitive::Check, {B.getInt32(*First.Id), Holds}, Text);
    else
      B.primitive(Primitive::Presume, Holds,
                  "a race that can tear the access at " +
                      locate(*First.Access->At).str());
  }

  void addCollision(const Pause &First, const SharedAccess &Second) {
    Builder B(const_cast<Instruction *>(Second.At));
    Operands Own = operandsOf(Second, B);
    StringRef Text = core::is(*Second.At, Primitive::End)
                         ? "frees the same memory here"
                     : Second.Writes ? "writes the same memory here"
                                     : "reads the same memory here";
    auto Forbid = [&](Value *Collides) {
      require(First, B, B.CreateNot(Collides), Text);
    };
    Value *IsPaused = B.CreateICmpEQ(Paused.get(B), B.getInt32(First.Number));
    if (Own.Pointer && !First.Pointer)
      return Forbid(IsPaused);
    B.insertWhen(IsPaused, [&] {
      if (!Own.Pointer)
        return Forbid(B.perhaps("what code outside the program accesses"));
      Value *Other = B.CreateLoad(B.getPtrTy(), First.Pointer);
      Value *IsSame =
          B.primitive(Primitive::IsSameObject, {Other, Own.Pointer});
      if (!Own.Bytes || !operandsOf(*First.Access, B).Bytes)
        return Forbid(IsSame);
      B.when(IsSame, [&] {
        Value *Ahead = B.CreateSub(B.primitive(Primitive::Offset, Own.Pointer),
                                   B.primitive(Primitive::Offset, Other));
        Value *Bytes = B.CreateLoad(B.getWordTy(), First.Bytes);
        Forbid(B.CreateAnd(B.CreateICmpSLT(Ahead, Bytes),
                           B.CreateICmpSGT(Ahead, B.CreateNeg(Own.Bytes))));
      });
    });
  }

  void addPause(const Pause &First, Builder &B, Value *MayPause) {
    if (!First.Doubt.empty())
      return require(First, B, B.CreateNot(B.perhaps(First.Doubt)), "");
    const SharedAccess &A = *First.Access;
    B.insertWhen(B.CreateAnd(MayPause, B.CreateIsNull(Paused.get(B))), [&] {
      CallInst *Pauses =
          B.choose(Primitive::Volatile, B.getInt1Ty(), "a pause");
      core::setMark(*Pauses, core::Mark::Case);
      B.when(Pauses, [&] {
        Operands Own = operandsOf(A, B);
        Paused.set(B, B.getInt32(First.Number));
        if (First.Pointer)
          B.CreateStore(Own.Pointer, First.Pointer);
        if (First.Pointer && Own.Bytes)
          B.CreateStore(Own.Bytes, First.Bytes);
        B.primitive(Primitive::Yield, B.getTrue(),
                    core::is(*A.At, Primitive::End) ? "is about to free this"
                    : A.Writes                      ? "is about to write here"
                                                    : "is about to read here");
        B.halt();
      });
    });
  }

  core::Program &P;
  Protection &Facts;
  const bool ChecksRaces;
  MapVector<Key, Pause> Pauses;
  /// The number of the pause that some thread is in.
  Ghost Paused{"paused"};
};

} // namespace

void watchForRaces(
    core::Program &P, const Options &Opts, Protection &Facts,
    const Conflicts &Found,
    function_ref<Value *(Builder &, const Instruction &)> IsOutsideSections) {
  RaceWatch(P, Opts, Facts).run(Found, IsOutsideSections);
}

} // namespace hornbeam::lowering
