//===- Machine.h - The concrete interpreter ---------------------*- C++ -*-===//
//
// It runs Core on given inputs, bit for bit. It has no effect outside its own
// memory: no code of the program is run.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_MACHINE_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_MACHINE_H

#include "Core/Execution.h"
#include "Core/Inputs.h"
#include "Execute/Bytecode.h"
#include "llvm/ADT/BitVector.h"

namespace hornbeam::execute {

class Machine;

/// Sees a run as it goes.
class Observer {
public:
  virtual ~Observer() = default;
  /// After a jump to a block, and before a call of a function.
  virtual void transfer(const Machine &M, const llvm::Instruction &From,
                        const llvm::Value &To) = 0;
  /// Before a return.
  virtual void leave(const Machine &, const llvm::Instruction &) {}
  /// \p Case is the label, for a switch.
  virtual void compare(const Machine &, const llvm::Instruction &,
                       const llvm::Value * /*Case*/, const llvm::APInt &,
                       const llvm::APInt &) {}
  virtual void choose(const Stream &, uint64_t /*Position*/,
                      const llvm::APInt &) {}
  /// After a step that may have dropped a pointer.
  virtual void drop(Machine &, const llvm::Instruction &) {}
  /// After a `yield` or a `retire`, at which another thread has taken over.
  virtual void change(const Machine &, const llvm::Instruction &,
                      const std::string & /*From*/,
                      const std::string & /*To*/) {}
};

/// Supplies a run's inputs, in place of its streams. It must try both values of
/// a flag, which the run therefore takes to be sure.
class Chooser {
public:
  virtual ~Chooser() = default;
  /// \p Ty is null for the schedule.
  virtual int64_t choose(const Stream &From, uint64_t Position,
                         const llvm::Type *Ty) = 0;
};

class Machine {
public:
  Machine(Image &Program, InputStreams &Inputs, Observer *Watcher = nullptr);

  /// Goes on for about this many more instructions, or until the run ends.
  void run(uint64_t Steps);
  /// The same, but it also stops at the time \p Deadline.
  void runUntil(double Deadline, uint64_t Steps = UINT64_MAX,
                bool OnlyWhileOnlyPath = false);
  Execution Result;

  /// The property that the run is to confirm. If that is a leak, the run fails
  /// as soon as it finds it.
  std::optional<PropertyId> Sought;
  /// Whether that object is a watched block to which nothing points.
  bool isLost(uint32_t Block);

  /// If set, run() also returns whenever another thread may run next.
  Chooser *Guide = nullptr;
  bool isBetweenSteps() const { return IsBetweenSteps; }
  /// The numbers of the threads that can take a step.
  llvm::SmallVector<unsigned> runnableThreads() const;
  /// For a run between steps.
  struct Fingerprint {
    /// Runs that have the same can do the same from here on, as long as they
    /// depend on nothing that is unsure.
    std::pair<uint64_t, uint64_t> Hash;
    /// Roughly what a copy of the machine takes.
    size_t Bytes;
  };
  Fingerprint fingerprint();
  /// "thread 2 (worker)", for the one that runs.
  std::string threadName() const;

  /// For observers: a value of the current call, and where that call is.
  llvm::APInt valueOf(const llvm::Value &V) const;
  Datum datumOf(const llvm::Value &V) const;
  const Heap &heap() const { return Memory; }
  const void *context() const { return Frames.back().Caller; }

private:
  /// Thrown once Result says how the run has ended.
  struct Stop {};
  struct Frame {
    Routine *Code;
    /// The call that made it; null for the start.
    const Op *Caller;
    size_t FirstRegister, FirstLocal;
  };

  struct Thread {
    unsigned Number;
    /// The function of the source that it runs, if that is known.
    const llvm::Function *Routine = nullptr;
    enum class State : uint8_t { Runs, Paused, Ended } Now = State::Runs;
    /// While it runs, the machine's own members have these.
    std::vector<Frame> Frames;
    std::vector<Slot> Stack;
    std::vector<Tag> Locals;
    const Op *Next = nullptr;
    /// In the order of Image::ThreadLocals.
    std::vector<Contents> Own;
  };
  class Hasher;

  // The loop, and control flow: Machine.cpp.
  void interpret();
  const Op *follow(const Op &From, uint64_t Edge);
  uint64_t chooseCase(const Op &O);
  const Op *call(const Op &O);
  const Op *leave(const Op &O);
  void refresh();
  void noteDrop(const Op &O) {
    if (Watcher) [[unlikely]]
      Watcher->drop(*this, *O.Source);
  }
  void arithmetic(const Op &O, uint64_t Bits);
  void comparison(const Op &O, bool Holds);
  void floating(const Op &O);
  void computeSlowly(const Op &O);
  const Slot &in(Operand V) const { return Banks[V >> 31][V & ~IsConstant]; }
  Slot &out(const Op &O) { return Registers[O.Result]; }
  Datum read(Operand V, unsigned Width) const;
  Datum operand(const Op &O, unsigned Position) const;
  void write(const Op &O, const Datum &Value);

  // What the run rests on: Verdicts.cpp.
  [[noreturn]] void stop(Execution::End How, const std::string &Reason);
  [[noreturn]] void giveUp(const std::string &Reason);
  /// The path from here on depends on this value.
  void dependOn(const Slot &Value) {
    if (Value.Unsure != 0)
      dependOn(Value.Origin);
  }
  void dependOn(Tag Origin);
  Tag doubt(llvm::StringRef Construct);
  std::string explain(Tag Doubt) const;
  void require(const Op &O);

  // Accesses.cpp.
  /// Null unless the bytes lie in one page of a live object.
  Span findQuickly(const Slot &Pointer, uint64_t Size);
  void loadQuickly(const Op &O);
  void storeQuickly(const Op &O);
  /// Null for a constant address outside the program.
  Object *target(const Slot &Pointer, uint64_t Size);
  Contents &contentsOf(Object &O);
  /// An access starts or ends just before this byte, perhaps in an address.
  void noteCut(Object &Holder, uint64_t Offset);
  void noteCuts(Object &Holder, uint64_t Offset, uint64_t Size);
  Datum load(const Op &O);
  void store(const Slot &Pointer, const Datum &Value);
  Datum assemble(llvm::ArrayRef<Byte> Bytes, const llvm::Instruction &Load);
  Datum toPointer(const Datum &Address);
  void copy(const Slot &To, const Slot &From, uint64_t Size);
  void fill(const Slot &To, const Slot &Each, uint64_t Size);

  // Choices.cpp.
  /// Where lazy bytes come from. Copies of them share it, and so their values.
  struct Origin {
    enum class Kind : uint8_t { Uninitialised, Supplied } What;
    /// The first origin of these bytes, and what to add to an address to get
    /// the one that they had there.
    uint32_t First;
    uint64_t Shift;
    /// For a replay: the overwrite, and the number of the call and its
    /// argument.
    const llvm::CallInst *By = nullptr;
    uint64_t Call = 0, Argument = 0;
    /// Or else the block in Execution::Given, which starts at Argument.
    std::optional<uint32_t> Given;
  };
  using LazyKey = std::pair<uint32_t, uint64_t>;
  Byte lazyByte(Origin::Kind What);
  Tag addOrigin(const Origin &New);
  LazyKey keyOf(Tag Lazy, uint64_t Address) const;
  Datum choose(const Op &O, uint64_t Position, bool IsValid);
  /// The latest origin fills \p Block, which starts at \p Start.
  void noteGiven(Execution::GivenBlock Block, uint64_t Start);
  Datum input(const Op &O);
  Datum recall(const Op &O);
  static Datum withSignOf(const Datum &Value);
  const Stream &streamOf(const Op &O);
  void materialise(const Op &O, uint64_t Address,
                   llvm::MutableArrayRef<Byte> Bytes);

  // Primitives.cpp.
  void runOther(const Op &O);
  void runPrimitive(const Op &O);
  Slot allocate(uint64_t Size, uint64_t Alignment, const llvm::Value *Site,
                Origin::Kind Holding);
  void end(Object &O);
  Slot ask(const Op &O);
  Slot askOfObject(const Op &O, const Object &Target);
  Slot isSameObject(const Slot &Left, const Slot &Right);
  Slot math(const Op &O);
  Slot distance(const Slot &To, const Slot &From);
  /// The object of the first operand; null if it has none, or has ended.
  Object *objectOf(const Op &O);

  // Threads.cpp.
  Slot spawn(const Op &O);
  Slot hasEnded(const Slot &Number);
  /// Ends a step at a `yield` or a `retire`.
  void endStep(const Op &O);
  void beginStep();
  /// Exchanges the state of the thread that runs with its record.
  void exchange();

  // Unwritten.cpp.
  /// Their bits say which of the object's were never written.
  Contents &marksOf(Tag Pointer);
  Datum unwritten(const Op &O);
  void markUnwritten(const Op &O);
  /// Keeps the marks in step with a primitive that has just run.
  void updateMarks(const Op &O);
  void markAll(Tag Pointer, Byte Each);
  /// Code outside may have written some of the object.
  void doubtMarks(Tag Pointer, llvm::StringRef Cause);

  // Leaks.cpp.
  /// By object: whether the program can reach it. With \p FromOutside, also
  /// whether code outside can.
  llvm::BitVector findKept(bool FromOutside);
  void audit(bool IsLast);

  // Outside.cpp.
  /// Visits each byte of an address that \p O holds, or held until overwritten.
  void forEachPointerByte(Object &O,
                          llvm::function_ref<void(uint64_t, Byte)> Visit);
  /// \p Root, and all live objects that it leads to.
  std::vector<Tag> reachableFrom(Tag Root);
  void expose(Tag Pointer);
  void exposeContents(Object &O);
  void escape(Tag Pointer);
  void overwrite(const Op &O);
  /// Gives the object the lazy bytes of code outside.
  void supply(Tag Pointer, Byte New);
  void runOutside(const Op &O);

  Image &Program;
  InputStreams &Inputs;
  Observer *Watcher;
  Heap Memory;
  const uint64_t AddressMask;

  std::vector<Frame> Frames;
  std::vector<Slot> Stack;
  /// The registers of the current call, and then the constants.
  Slot *Registers = nullptr;
  const Slot *Banks[2] = {};
  std::vector<Tag> Locals;
  const Op *Current = nullptr;
  uint64_t StepLimit = 0;

  /// By Op::Extra.
  std::vector<uint64_t> Runs;
  std::vector<const Stream *> Streams;
  llvm::DenseMap<const Stream *, uint64_t> Taken;
  std::vector<Origin> Origins;
  /// The lazy bytes that have been read, and the pointers that they replaced.
  llvm::DenseMap<LazyKey, Byte> Chosen, Replaced;
  /// By the text of a `recall`, and then by its key.
  llvm::StringMap<llvm::DenseMap<llvm::APInt, llvm::APInt>> Recalled;
  /// Set once a key has been in doubt, and so may equal any other.
  std::optional<Tag> DoubtfulKey;

  std::vector<std::pair<const llvm::Instruction *, llvm::StringRef>> Doubts;
  llvm::DenseMap<const llvm::Instruction *, Tag> DoubtAt;
  /// Set once the run has passed a step that the real program may not pass.
  std::optional<Tag> Blocked;
  /// The bytes of the addresses that were cut, by object and position.
  llvm::DenseMap<std::pair<uint32_t, unsigned>, uint8_t> CutAddresses;
  std::vector<Tag> Exposed;
  const llvm::Function *ExposedFunction = nullptr;
  llvm::StringMap<uint64_t> ForeignCalls;

  /// By object, once the program has asked for any.
  std::map<uint32_t, Contents> Marks;
  /// The live blocks that are watched, by object.
  llvm::DenseMap<uint32_t, PropertyId> Watched;
  uint64_t NextAuditAt = 0;
  bool HasRunOutside = false;

  /// In the order in which they have started. Empty without threads.
  std::vector<Thread> Threads;
  size_t Running = 0;
  unsigned PooledThreads = 0;
  uint64_t StepsOfThreads = 0;
  bool IsBetweenSteps = false, HasPausedThread = false;
};

// These are the interpreter's hot paths.

inline Span Machine::findQuickly(const Slot &Pointer, uint64_t Size) {
  if (!Pointer.Origin.is(Tag::Kind::Address))
    return {};
  Object &O = Memory[Pointer.Origin];
  uint64_t Offset = Pointer.Bits - O.Base;
  if (Offset >= O.Size || Size > O.Size - Offset || !O.Bytes.exists() ||
      O.IsShared || Offset % Contents::PageBytes + Size > Contents::PageBytes)
    return {};
  return O.Bytes.at(Offset);
}

} // namespace hornbeam::execute

#endif
