//===- Board.cpp - Memory that workers post to ----------------------------===//

#include "Board.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"
#include <cstring>
#include <sys/mman.h>
#include <unistd.h>

namespace hornbeam {
namespace {

constexpr size_t Capacity = 32 << 20;

/// The first header of a board only counts the bytes that are reserved.
struct Header {
  /// With the header and the padding. It is set last.
  std::atomic<size_t> Size;
  size_t Length;
  uint64_t Topic;
  pid_t Author;
};

Header &headerAt(char *Place) { return *reinterpret_cast<Header *>(Place); }

unsigned takeNumber(ArrayRef<Term> &List) {
  unsigned Number = List.front().get_numeral_uint();
  List = List.drop_front();
  return Number;
}

Terms take(ArrayRef<Term> &List, size_t Count) {
  Terms Taken = List.take_front(Count);
  List = List.drop_front(Count);
  return Taken;
}

void encode(const Transition &T, Terms &List) {
  List.push_back(integer(T.Loop ? T.Loop->Body.size() : 0));
  if (!T.Loop) {
    List.push_back(integer(T.Origin));
    return;
  }
  for (const Application &Part : T.Loop->Body) {
    encode(*Part.Applied, List);
    append(List, Part.Args.all());
  }
  append(List, concat({integer(T.Vars.Locals.size()), T.Vars.all(), T.Formula,
                       T.Loop->Index, T.Loop->Count}));
}

} // namespace

Board::Board() {
  void *Pages = mmap(nullptr, Capacity, PROT_READ | PROT_WRITE,
                     MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (Pages != MAP_FAILED)
    Memory = static_cast<char *>(Pages);
}

Board::~Board() {
  if (Memory)
    munmap(Memory, Capacity);
}

void Board::post(uint64_t Topic, StringRef Text) {
  if (!Memory)
    return;
  size_t Size = llvm::alignTo(sizeof(Header) + Text.size(), alignof(Header));
  size_t Start = sizeof(Header) + headerAt(Memory).Size.fetch_add(Size);
  if (Start + Size + sizeof(Header) > Capacity)
    return;
  Header &New = headerAt(Memory + Start);
  New.Length = Text.size();
  New.Topic = Topic;
  New.Author = getpid();
  std::memcpy(Memory + Start + sizeof(Header), Text.data(), Text.size());
  New.Size = Size;
}

std::vector<StringRef> Board::read(uint64_t Topic, size_t &Cursor) const {
  std::vector<StringRef> Texts;
  while (Memory) {
    char *Place = Memory + sizeof(Header) + Cursor;
    const Header &Next = headerAt(Place);
    if (Next.Size == 0)
      break;
    if (Next.Topic == Topic && Next.Author != getpid())
      Texts.emplace_back(Place + sizeof(Header), Next.Length);
    Cursor += Next.Size;
  }
  return Texts;
}

BoardExchange::BoardExchange(Board &Posts, const System &S)
    : Posts(Posts), S(S) {
  for (const Clause &C : S.Clauses) {
    Identity = llvm::hash_combine(Identity, C.Head ? C.Head->Pred : ~0U);
    for (const Atom &A : C.Body)
      Identity = llvm::hash_combine(Identity, A.Pred);
    for (const Term &T : concat({C.terms(), C.Vars}))
      Identity = llvm::hash_combine(Identity, T.hash());
  }
}

void BoardExchange::post(uint64_t Topic, ArrayRef<Term> List) {
  Posts.post(Topic, printTerms(List));
}

std::vector<Terms> BoardExchange::read(uint64_t Topic, size_t &Cursor) const {
  std::vector<Terms> Lists;
  for (StringRef Text : Posts.read(Topic, Cursor)) {
    std::optional<Terms> List = llvm::expectedToOptional(readTerms(Text));
    if (!List) { // Later posts may rest on this one, so it blocks them.
      Cursor = Capacity - 2 * sizeof(Header);
      break;
    }
    Lists.push_back(std::move(*List));
  }
  return Lists;
}

void BoardExchange::share(const Model &Invariants) {
  Terms List;
  for (auto [P, Formula] : llvm::enumerate(Invariants.Formulas))
    if (!Formula.is_true())
      append(List, concat({integer(P), S.params(P), Formula}));
  try {
    if (!List.empty() && !HasLostInvariants)
      post(Identity, List);
  } catch (const GiveUp &) { // The next ones may rest on these.
    HasLostInvariants = true;
  }
}

std::optional<Model> BoardExchange::receiveInvariants() {
  std::optional<Model> New;
  for (ArrayRef<Term> List : read(Identity, InvariantCursor))
    while (!List.empty()) {
      if (!New)
        New = Model::constant(S, true);
      PredicateId P = takeNumber(List);
      Terms Params = take(List, S.params(P).size());
      New->strengthen(P, substitute(take(List, 1)[0], Params, S.params(P)));
    }
  return New;
}

void BoardExchange::share(const Transition &Learned) {
  Terms List;
  encode(Learned, List);
  try {
    post(Identity + 1, List);
  } catch (const GiveUp &) { // SMT-LIB cannot express it.
    return;
  }
}

const Transition &BoardExchange::decode(ArrayRef<Term> &List) {
  unsigned Parts = takeNumber(List);
  if (Parts == 0) {
    ClauseId Id = takeNumber(List);
    if (!Originals.contains(Id))
      Originals.emplace(Id, Transition::original(S, Id));
    return Originals.at(Id);
  }
  Transition T;
  T.Loop.emplace();
  for (; Parts > 0; --Parts) {
    const Transition &Part = decode(List);
    T.Loop->Body.push_back(
        {&Part, Part.Vars.with(take(List, Part.Vars.all().size()))});
  }
  T.From = T.To = T.Loop->Body.front().Applied->From;
  size_t Locals = takeNumber(List), Arity = S.params(*T.From).size();
  T.Vars = {take(List, Arity), take(List, Arity), take(List, Locals)};
  for (Term *Part : {&T.Formula, &T.Loop->Index, &T.Loop->Count})
    *Part = take(List, 1)[0];
  return Loops.emplace_back(std::move(T));
}

std::vector<const Transition *> BoardExchange::receiveLoops() {
  std::vector<const Transition *> New;
  for (ArrayRef<Term> List : read(Identity + 1, LoopCursor))
    New.push_back(&decode(List));
  return New;
}

} // namespace hornbeam
