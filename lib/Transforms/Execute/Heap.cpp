//===- Heap.cpp - The interpreter's memory --------------------------------===//

#include "Execute/Heap.h"
#include "llvm/ADT/STLExtras.h"
#include <cstring>

using namespace llvm;

namespace hornbeam::execute {

void Span::fill(uint64_t Count, Byte With) const {
  std::memset(Bits, With.Bits, Count);
  std::memset(Unsure, With.Unsure, Count);
  if (With.Unsure != 0)
    std::fill_n(Origins, Count, With.Origin);
}

/// In bytes of the program, each of which takes six of the interpreter's own.
static thread_local uint64_t Reserved = 0;

bool Contents::isExhausted() { return Reserved > (uint64_t(1) << 28); }

void Contents::Release::operator()(Tag *Start) const {
  Reserved -= Capacity;
  delete[] Start;
}

Contents::Storage Contents::reserve(uint64_t Capacity) {
  Reserved += Capacity;
  // The two arrays of bytes come after the tags, and need half their room.
  return {new Tag[Capacity + Capacity / 2],
          Release{static_cast<uint32_t>(Capacity)}};
}

Contents::Contents(uint64_t Size, Byte Each) {
  if (Size > PageBytes) {
    Large = std::make_unique<Paged>();
    Large->Background[0] = Each;
    return;
  }
  Small = reserve(alignTo(Size, Padding) + Padding);
  at(0).fill(Size, Each);
}

Contents::Contents(const Contents &Other) {
  auto Copy = [](const Storage &From) {
    uint32_t Capacity = From.get_deleter().Capacity;
    Storage New = reserve(Capacity);
    std::copy_n(From.get(), Capacity + Capacity / 2, New.get());
    return New;
  };
  if (Other.Small)
    Small = Copy(Other.Small);
  if (!Other.Large)
    return;
  Large = std::make_unique<Paged>();
  Large->Background = Other.Large->Background;
  for (const auto &[Number, Page] : Other.Large->Pages)
    Large->Pages[Number] = Copy(Page);
}

void Contents::forEachGap(function_ref<void(uint64_t, Byte)> Visit) const {
  if (Large)
    for (auto [Offset, Each] : Large->Background)
      Visit(Offset, Each);
}

Span Contents::page(uint64_t Offset) {
  Storage &Page = Large->Pages[Offset / PageBytes];
  bool IsNew = !Page;
  if (IsNew)
    Page = reserve(PageBytes + Padding);
  Span Whole = view(Page.get(), PageBytes + Padding);
  if (IsNew) {
    uint64_t Start = alignDown(Offset, PageBytes);
    for (auto It = std::prev(Large->Background.upper_bound(Start));
         It != Large->Background.end() && It->first < Start + PageBytes; ++It) {
      uint64_t From = std::max(It->first, Start) - Start;
      (Whole + From).fill(PageBytes - From, It->second);
    }
  }
  return Whole + Offset % PageBytes;
}

void Contents::forEachPage(function_ref<void(uint64_t, Span, uint64_t)> Visit) {
  if (Small)
    Visit(0, at(0), capacity() - Padding);
  if (Large)
    for (auto &[Number, Page] : Large->Pages)
      Visit(Number * PageBytes, view(Page.get(), PageBytes + Padding),
            PageBytes);
}

void Contents::fill(uint64_t Begin, uint64_t End, Byte With) {
  if (Begin == End)
    return;
  if (Begin / PageBytes == (End - 1) / PageBytes)
    return at(Begin).fill(End - Begin, With);
  std::map<uint64_t, Byte> &Background = Large->Background;
  Byte After = std::prev(Background.upper_bound(End))->second;
  Background.erase(Background.lower_bound(Begin), Background.upper_bound(End));
  Background[Begin] = With;
  Background[End] = After;
  forEachPage([&](uint64_t Start, Span Page, uint64_t Size) {
    uint64_t From = std::max(Start, Begin), To = std::min(Start + Size, End);
    if (From < To)
      (Page + (From - Start)).fill(To - From, With);
  });
}

// Where Linux puts a program, so that nothing fails for an unusual address.
Heap::Heap(unsigned PointerBits)
    : PointerBits(PointerBits),
      NextAddress(PointerBits > 32 ? 0x555500000000 : 0x08000000) {}

std::optional<Slot> Heap::add(uint64_t Size, uint64_t Alignment,
                              const Value *Site) {
  // No object follows another directly. The records take about a gigabyte.
  constexpr uint64_t Gap = 16, MaxObjects = 1 << 24;
  uint64_t Base = alignTo(NextAddress, std::max(Alignment, Gap));
  uint64_t Limit = maxUIntN(PointerBits) - (uint64_t(1) << 20);
  if (Base > Limit || Size > Limit - Base || Objects.size() == MaxObjects)
    return std::nullopt;
  NextAddress = Base + Size + Gap;
  Object &New = Objects.emplace_back();
  New.Base = Base;
  New.Size = Size;
  New.UnsureBits = -Alignment & maxUIntN(PointerBits);
  New.Site = Site;
  return Slot{Base, New.UnsureBits,
              Tag(Tag::Kind::Address, Objects.size() - 1)};
}

std::optional<Tag> Heap::find(uint64_t Address) const {
  auto Next = partition_point(
      Objects, [&](const Object &O) { return O.Base + O.Size < Address; });
  if (Next == Objects.end() || Next->Base > Address || !Next->IsAlive ||
      !Next->IsExposed)
    return std::nullopt;
  return Tag(Tag::Kind::Address, Next - Objects.begin());
}

bool Heap::isAddress(const Datum &Value) const {
  return Value.is(Tag::Kind::Address) && Value.Origin.position() == 0 &&
         Value.Bits.getBitWidth() == PointerBits &&
         Value.Unsure == (*this)[Value.Origin].UnsureBits;
}

} // namespace hornbeam::execute
