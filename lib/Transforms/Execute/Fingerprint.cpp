//===- Fingerprint.cpp - When two runs are in the same state --------------===//
//
// Addresses depend on the order in which threads have allocated, and are never
// reused. So a pointer counts as an offset and the rank of its object in a walk
// from the variables. Registers that no code will read do not count.
//
//===----------------------------------------------------------------------===//

#include "Execute/Machine.h"
#include "Execute/Needed.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace hornbeam::execute {

using Kind = Tag::Kind;

class Machine::Hasher {
public:
  explicit Hasher(Machine &M) : M(M), Order(M.Memory.size()) {}

  Fingerprint run() {
    for (uint32_t Id = 0; Id < M.Memory.size(); ++Id) {
      Tag Each(Kind::Address, Id);
      const Object &O = M.Memory[Each];
      if (!isa_and_nonnull<GlobalObject>(O.Site))
        break;
      if (isa<GlobalVariable>(O.Site) &&
          (!O.IsReadOnly || !cast<GlobalVariable>(O.Site)->isConstant()))
        number(Each);
    }
    SmallVector<Thread *> ByNumber(make_pointer_range(M.Threads));
    sort(ByNumber, [](auto *A, auto *B) { return A->Number < B->Number; });
    for (Thread *Each : ByNumber)
      addThread(*Each);
    // The list grows as it is read.
    for (size_t Next = 0; Next < Met.size(); ++Next)
      addObject(Met[Next]);

    // A block that is lost was not met, but it will count.
    SmallVector<PropertyId> Lost;
    for (auto [Id, Property] : M.Watched)
      if (Order[Id] == 0)
        Lost.push_back(Property);
    sort(Lost);
    Words.insert(Words.end(), Lost.begin(),
                 std::unique(Lost.begin(), Lost.end()));
    add(M.Blocked.has_value(), M.HasRunOutside, M.ExposedFunction != nullptr,
        M.CutAddresses.size(), M.Result.IsOnlyPath);

    XXH128_hash_t Hash = xxh3_128bits(
        {reinterpret_cast<uint8_t *>(Words.data()), 8 * Words.size()});
    size_t Bytes = sizeof(Machine) + 2 * sizeof(Object) * M.Memory.size() +
                   48 * Words.size() + 16 * M.Runs.size();
    for (const Thread &Each : M.Threads)
      Bytes += sizeof(Slot) * Each.Stack.size();
    return {{Hash.low64, Hash.high64}, Bytes};
  }

private:
  template <typename... Numbers> void add(Numbers... Each) {
    (Words.push_back(static_cast<uint64_t>(Each)), ...);
  }
  void addIdentity(const void *Of) { add(reinterpret_cast<uintptr_t>(Of)); }

  /// Objects count in the order in which they are met.
  uint32_t number(Tag Pointer) {
    uint32_t &Known = Order[Pointer.id()];
    if (Known == 0) {
      Met.emplace_back(Kind::Address, Pointer.id());
      Known = Met.size();
    }
    return Known;
  }

  void addValue(const Slot &Value, bool IsWholeWord) {
    Tag Origin = Value.Unsure != 0 ? Value.Origin : Tag();
    if (!Origin.is(Kind::Address))
      return add(Value.Bits, Value.Unsure,
                 Origin.is(Kind::Doubt) + 2 * Origin.is(Kind::Lazy) +
                     4 * Origin.is(Kind::NonZero));
    const Object &Target = M.Memory[Origin];
    uint64_t Name = uint64_t(number(Origin)) << 8 | Origin.position() << 4 | 8;
    // What a part of an address means depends on the whole.
    if (IsWholeWord && Origin.position() == 0 &&
        Value.Unsure == Target.UnsureBits)
      add(Value.Bits - Target.Base, 0, Name);
    else
      add(Value.Bits, Value.Unsure, Name, Target.Base);
  }

  /// Nothing unless a whole address starts at \p Bytes.
  std::optional<Slot> addressAt(Span Bytes) const {
    unsigned Size = M.Memory.PointerBits / 8;
    Slot Value{support::endian::read64le(Bytes.Bits) & M.AddressMask,
               support::endian::read64le(Bytes.Unsure) & M.AddressMask,
               Bytes.Origins[Size - 1].shifted(1 - static_cast<int>(Size))};
    if (Bytes.Unsure[Size - 1] == 0 || !Value.Origin.is(Kind::Address))
      return std::nullopt;
    for (unsigned At = 0; At < Size; ++At)
      if (Bytes.Unsure[At] != 0 &&
          Bytes.Origins[At] != Value.Origin.shifted(static_cast<int>(At)))
        return std::nullopt;
    return Value;
  }

  void addContents(Contents &Bytes, uint64_t ObjectSize) {
    constexpr uint64_t EndOfContents = 0x9E3779B97F4A7C15;
    unsigned WordBytes = M.Memory.PointerBits / 8;
    Bytes.forEachGap([&](uint64_t Offset, Byte Each) {
      add(Offset);
      addValue({Each.Bits, Each.Unsure, Each.Origin}, false);
    });
    Bytes.forEachPage([&](uint64_t Start, Span Page, uint64_t PageSize) {
      add(Start);
      uint64_t Size = std::min(PageSize, ObjectSize - Start);
      for (uint64_t At = 0; At < Size; At += WordBytes) {
        uint64_t Count = std::min<uint64_t>(WordBytes, Size - At),
                 Mask = maxUIntN(8 * Count);
        Span Word = Page + At;
        if ((support::endian::read64le(Word.Unsure) & Mask) == 0) {
          add(support::endian::read64le(Word.Bits) & Mask, 0);
        } else if (std::optional<Slot> Pointer =
                       Count == WordBytes ? addressAt(Word) : std::nullopt) {
          add(0, 1);
          addValue(*Pointer, true);
        } else if (std::all_of(Word.Origins, Word.Origins + Count,
                               [](Tag T) { return T.is(Kind::Lazy); })) {
          add(support::endian::read64le(Word.Bits) & Mask, 2,
              support::endian::read64le(Word.Unsure) & Mask);
        } else {
          add(0, 3);
          for (uint64_t Each = 0; Each < Count; ++Each)
            addValue({Word.Bits[Each], Word.Unsure[Each], Word.Origins[Each]},
                     false);
        }
      }
    });
    add(EndOfContents);
  }

  void addObject(Tag Pointer) {
    Object &O = M.Memory[Pointer];
    addIdentity(O.Site);
    add(O.Size, O.IsAlive | O.IsExposed << 1 | O.IsShared << 2 |
                    O.MayHaveEnded << 3 | O.IsInvalid << 4);
    const auto *Global = dyn_cast_or_null<GlobalVariable>(O.Site);
    if (!O.IsAlive || isa_and_nonnull<Function>(O.Site) ||
        (Global && Global->isConstant()) ||
        is_contained(M.Program.ThreadLocals, Pointer))
      return;
    addContents(M.contentsOf(O), O.Size);
    if (auto Found = M.Marks.find(Pointer.id()); Found != M.Marks.end())
      addContents(Found->second, O.Size);
  }

  void addThread(Thread &Each) {
    add(Each.Number, Each.Now, Each.Frames.size(), Each.Locals.size());
    addIdentity(Each.Next);
    if (Each.Now != Thread::State::Runs)
      return;
    for (auto [Depth, Call] : enumerate(Each.Frames)) {
      const Op *Done = Depth + 1 < Each.Frames.size()
                           ? Each.Frames[Depth + 1].Caller
                       : Each.Next != Call.Code->Ops.data() ? Each.Next - 1
                                                            : nullptr;
      addIdentity(Done);
      add(Call.FirstLocal);
      for (Operand Register : neededAfter(Done, *Call.Code, M.Program))
        addValue(Each.Stack[Call.FirstRegister + Register], true);
    }
    for (Tag Local : Each.Locals)
      add(number(Local));
    for (auto [Variable, Bytes] : zip(M.Program.ThreadLocals, Each.Own))
      addContents(Bytes, M.Memory[Variable].Size);
  }

  Machine &M;
  std::vector<uint64_t> Words;
  /// By object; 0 until it is met.
  std::vector<uint32_t> Order;
  std::vector<Tag> Met;
};

Machine::Fingerprint Machine::fingerprint() { return Hasher(*this).run(); }

} // namespace hornbeam::execute
