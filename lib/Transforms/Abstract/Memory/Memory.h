//===- Memory.h - What instructions do to the memory of a state -*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_MEMORY_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_MEMORY_H

#include "Abstract/Memory/State.h"

namespace hornbeam::abstract {

/// It lives for one instruction. The requirements before an access have ruled
/// out that it is null, dead or out of bounds.
class Memory {
public:
  Memory(State &Now, Backdrop &Behind, Objects &Table)
      : Now(Now), Behind(Behind), Table(Table), Eye{Now.Known, Table} {}

  /// Null if the state has no such object.
  const Block *find(SlotId Id) const;

  // Accesses.cpp.
  /// For a byte of a string, it also gives where that string must end.
  Scalar load(const Scalar &From, llvm::Type &Ty, Sym &Terminator);
  void store(const Scalar &To, Scalar Value, unsigned Size, bool MayFill);
  Sym loadMarks(const Scalar &From, unsigned Width);
  void storeMarks(const Scalar &To, const Sym &Marks, bool MayFill);
  void copy(const Scalar &To, const Scalar &From, const Sym &Length);
  void fill(const Scalar &To, const Sym &Byte, const Sym &Length);
  /// For `uninitialise`, `scramble` and `supply`.
  void replace(const Scalar &Whole, core::Primitive Op);

  // Lifetimes.cpp.
  Scalar allocate(SlotId Latest, const Sym &Size);
  void end(const Scalar &Address);
  /// Ends all objects that a call has made for this slot.
  void endLocals(SlotId Latest);
  /// Frees the slot, if a summary has left a dead object in it.
  void collect(SlotId Id);

  // Questions.cpp.
  /// For the primitives from `is_null` to `offset`.
  Sym ask(core::Primitive Question, const Scalar &Address, const Sym &Bytes);
  Sym compare(llvm::CmpInst::Predicate Test, const Scalar &Left,
              const Scalar &Right);
  Sym isSameObject(const Scalar &Left, const Scalar &Right);
  Sym distance(const Scalar &To, const Scalar &From);

  // Outside.cpp.
  /// Whether only a step of this code can change what it leads to.
  bool isStable(const Scalar &Address) const;
  void expose(const Scalar &Value) { Eye.expose(Value); }
  void exposeContents(const Scalar &Holder);
  void overwrite(const Scalar &Argument);
  /// Code outside runs. With \p MayFree, it is not known to free nothing.
  void runOutside(bool MayFree);

private:
  /// It must be there.
  Block &edit(SlotId Id);
  /// Calls \p Write for each object that it may lead to. If it may lead
  /// outside, that gets \p Escaping.
  void change(const Scalar &To, llvm::function_ref<void()> Escaping,
              llvm::function_ref<void(Block &, SlotId, const Place &)> Write);
  Scalar convert(const Scalar &Value, llvm::Type &Ty);
  void notePointees(SlotId Holder, const Scalar &Value);

  bool isReferenced(SlotId Id) const;
  /// Returns the slot that has it now.
  SlotId addToOlder(SlotId Latest, Block Own);
  /// The object in that slot becomes one of the older ones.
  void retire(SlotId Latest);
  /// Retires an object that \p Value cannot tell from the older ones, if no
  /// register leads to it. A pointer with one target is known better.
  bool retireAmong(const Scalar &Value);
  /// Makes each pointer to one slot lead to another.
  void redirect(SlotId From, SlotId To);
  void endSurely(SlotId Id);
  void endPerhaps(SlotId Id);

  Sym askOfObject(core::Primitive Question, const Target &At, const Sym &Bytes);
  Sym askOfAddress(core::Primitive Question, const Target &At, unsigned Width);
  Sym byTarget(const Scalar &Address,
               llvm::function_ref<Sym(const Target &)> Answer);
  Sym byPair(const Scalar &Left, const Scalar &Right,
             llvm::function_ref<Sym(const Target &, const Target &)> Answer);
  Sym areEqual(const Target &Left, const Target &Right);
  bool isOneObject(const Target &Left, const Target &Right) const;

  /// Whether a callback may change it, or end it, between any two instructions.
  bool isUntracked(SlotId Id) const;
  bool mayEndAnyTime(SlotId Id) const;
  void noteWrite(SlotId Id);
  void clobber(SlotId Id);
  void clobberExposed();
  void endExposed();

  State &Now;
  Backdrop &Behind;
  Objects &Table;
  const Viewer Eye;
};

} // namespace hornbeam::abstract

#endif
