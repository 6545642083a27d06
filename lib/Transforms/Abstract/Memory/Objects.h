//===- Objects.h - Names for objects, and what is exposed -------*- C++ -*-===//
//
// Whenever the analysis loses track of a pointer, it exposes the objects that
// the pointer could lead to. An Unknown pointer then stands for it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_OBJECTS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_OBJECTS_H

#include "Abstract/Values/Symbol.h"
#include "Core/Core.h"
#include "llvm/ADT/SetVector.h"
#include <deque>

namespace hornbeam::abstract {

using SlotId = unsigned;

/// What a pointer can lead to, besides an object.
enum : SlotId {
  /// Null or a fixed address, which is then the offset.
  Bare,
  /// Any address, which may be that of an exposed object.
  Unknown,
  /// It was never written. To follow it is undefined.
  Invalid,
  /// An object that has ended.
  Dangling,
  FirstSlot
};

/// It names the latest object that a site has made in some context, or else the
/// earlier ones.
struct Slot {
  const llvm::Value *Site = nullptr;
  /// Null if only the execution tells.
  Sym Size;
  bool IsConstant = false, MayBeText = false;
  bool IsOlder = false;
  /// The slot for the earlier objects, once there is one.
  SlotId Older = 0;

  llvm::SmallSetVector<SlotId, 2> Pointees, Holders;
  bool HasInitialPointees = false;
  bool IsExposed = false;
  /// Whether it is exposed as more than the handler of a signal.
  bool IsLost = false;
  /// Whether all that it ever points to is exposed.
  bool Leaks = false;
  /// For a global: whether any code, and whether a callback, writes to it.
  bool IsWritten = false, IsShared = false;

  bool isGlobal() const { return llvm::isa<llvm::GlobalObject>(Site); }
  bool isHeap() const { return llvm::isa<llvm::CallInst>(Site); }
};

/// What it records holds for the whole run, and only grows.
class Objects {
public:
  explicit Objects(const core::Program &P);

  SlotId slotFor(const llvm::Value &Site, uint64_t Context = 0);
  /// Zero if that site has made nothing there.
  SlotId findSlot(const llvm::Value &Site, uint64_t Context) const {
    return Ids.lookup({&Site, Context});
  }
  SlotId olderThan(SlotId Latest);
  Slot &operator[](SlotId Id) { return Slots[Id]; }
  Sym word(Int Value) const {
    return Value == 0 ? Zero : constant(Value, WordWidth);
  }

  void notePointee(SlotId Holder, SlotId Pointee);
  const llvm::SmallSetVector<SlotId, 2> &pointeesOf(SlotId Id);
  /// \p Roots, and all that they may ever lead to.
  std::vector<SlotId> reachableFrom(llvm::ArrayRef<SlotId> Roots);
  /// An Unknown pointer may now lead to it.
  void expose(SlotId Id, bool AsHandler = false);
  void leakContents(SlotId Id);
  void exposeExported();
  const std::vector<SlotId> &exposed() const { return Exposed; }

  /// Sets a flag that may undo the work so far.
  void raise(bool &Flag) { Revision += !std::exchange(Flag, true); }
  /// It changes with each such flag, and each exposure.
  unsigned revision() const { return Revision; }

  const core::Program &Code;
  const unsigned WordWidth;
  const bool HasMarks;
  /// Whether an uninitialised pointer may be followed.
  bool HasStrayPointers = false;

  /// If so, each exposed function may be called at any time.
  bool RunsOutsideCode = false;
  /// Whether such a call is being analysed.
  bool IsInCallback = false;
  /// Whether one may change, and whether it may free, any exposed object.
  bool CallbacksChange = false, CallbacksFree = false;
  /// Whether one runs outside code, which may jump to the rest.
  bool CallbacksGoOutside = false;
  /// Counts the steps whose effect depends on what is exposed.
  uint64_t OutsideSteps = 0;

private:
  const Sym Zero;
  std::deque<Slot> Slots;
  llvm::DenseMap<std::pair<const llvm::Value *, uint64_t>, SlotId> Ids;
  std::vector<SlotId> Exposed;
  bool HasExposedExports = false;
  unsigned Revision = 0;
};

} // namespace hornbeam::abstract

#endif
