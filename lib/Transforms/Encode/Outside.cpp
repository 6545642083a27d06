//===- Outside.cpp - Memory and code outside the program ------------------===//
//
// A pointer outside is a bare address, which may also be that of an exposed
// object. Rather than find out which, a store through it makes all exposed
// objects arbitrary, and so does code outside. They keep their typed regions.
//
//===----------------------------------------------------------------------===//

#include "Core/Objects.h"
#include "Encode/MemoryModel.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace hornbeam {

void MemoryModel::dispatch(const Place &P, function_ref<void()> Inside,
                           function_ref<void()> Outside) {
  if (!P.In->leadsOutside())
    return P.In->Objects.empty() ? void() : Inside();
  if (P.In->Objects.empty())
    return Outside();
  E.when(negation(hasNoObject(P)), Inside);
  E.when(hasNoObject(P), Outside);
}

Pointer MemoryModel::anyOutside() {
  return bareAddress(A.arbitrary("address", WordWidth, false));
}

Term MemoryModel::outsideBytes() {
  if (OutsideBytes.isNull() && E.isRefined(Event::Kind::Outside) &&
      Layout.callbacks().empty())
    OutsideBytes =
        E.global("outside", context().array_sort(A.sort(WordWidth), A.sort(8)));
  return OutsideBytes;
}

constexpr const char *OutsideMemory = "memory outside the program";

Number MemoryModel::loadOutside(const Place &P, uint64_t Size) {
  // Only the interpreter can tell whether the pointer is valid.
  E.note(Event::Kind::Outside, OutsideMemory);
  Term Bytes = P.In->has(Node::MayBeFixed) ? Term() : outsideBytes();
  if (Bytes.isNull())
    return A.arbitrary("outside", 8 * Size, true);
  std::optional<Number> Result;
  for (uint64_t Position = Size; Position-- > 0;) {
    Number Byte =
        A.fromCanonical(z3::select(Bytes, outsideIndex(P, Position)), 8, false);
    E.constrain(A.range(Byte));
    Result = Result ? A.concat(*Result, Byte) : Byte;
  }
  return *Result;
}

/// No object wraps around the end of memory.
Term MemoryModel::outsideIndex(const Place &P, uint64_t Position) {
  return A
      .exact(Instruction::Add, bareBits(P),
             A.constant(static_cast<int64_t>(Position), WordWidth), false)
      .Value.T;
}

void MemoryModel::storeOutside(const Place &P,
                               const std::optional<Number> &Value) {
  E.note(Event::Kind::Outside, OutsideMemory);
  if (P.In->has(Node::MayBeOutside)) {
    exposeExported();
    clobberExposed("a store through a pointer of unknown origin");
  }
  Term Bytes = outsideBytes();
  if (Bytes.isNull())
    return;
  if (!Value)
    return E.havoc(Bytes);
  Term New = Bytes;
  for (uint64_t Position = 0; Position < Value->Width / 8; ++Position)
    New = z3::store(New, outsideIndex(P, Position),
                    A.canonical(A.extract(*Value, 8 * Position, 8), false));
  E.assign(Bytes, New);
}

Term MemoryModel::isExposed(const Region &R) {
  if (!R.has(Node::Clobbered) || R.has(Node::AlwaysExposed))
    return boolean(R.has(Node::Clobbered));
  Term &Flag = ExposedFlags[&R.whole()];
  if (Flag.isNull())
    Flag = Cells.global("exposed", boolean(false));
  return Flag;
}

void MemoryModel::noteStore(const Region &R) {
  if (outsideBytes().isNull() || !R.has(Node::Exposed | Node::ReachedByName))
    return;
  E.havoc(outsideBytes());
}

/// The regions that the pointers in \p R lead to, in any number of steps.
static SetVector<const Region *> reachableFrom(const Region &R) {
  SetVector<const Region *> Found(R.whole().Successors.begin(),
                                  R.whole().Successors.end());
  for (size_t Next = 0; Next < Found.size(); ++Next)
    Found.insert(Found[Next]->Successors.begin(),
                 Found[Next]->Successors.end());
  return Found;
}

void MemoryModel::expose(const Region &R, bool OnlyContents) {
  SetVector<const Region *> All = reachableFrom(R);
  if (!OnlyContents)
    All.insert(&R.whole());
  for (const Region *Each : All)
    if (Term Flag = Each->Objects.empty() ? boolean(true) : isExposed(*Each);
        Flag.isVariable())
      E.assign(Flag, boolean(true));
}

void MemoryModel::exposeExported() {
  for (const Region *R : Layout.regions())
    if (R->has(Node::ReachedByName))
      expose(*R);
}

void MemoryModel::resetRegion(const Region &Whole, const Term &Condition) {
  for (const Region *R : Whole.family())
    for (const Field &F : R->Fields)
      if (!keepsPointers() || !(F.IsPointer || F.HoldsAddress))
        for (const Column &C : Cells.columns(*R, F))
          Cells.resetAll(C, Condition);
}

static bool hasFields(const Region &Whole) {
  return any_of(Whole.family(), [](auto *R) { return !R->Fields.empty(); });
}

void MemoryModel::clobberExposed(const std::string &Construct) {
  // The interpreter leaves such memory as it is.
  if (E.Mode.Paths == Coverage::ModelledOnly)
    return;
  Terms Changes;
  for (const Region *R : Layout.regions())
    if (R->has(Node::Clobbered) && hasFields(*R)) {
      Changes.push_back(isExposed(*R));
      resetRegion(*R, Changes.back());
    }
  E.note(Event::Kind::Unmodelled, Construct, disjunction(Changes));
}

void MemoryModel::runOutside(const std::string &Construct, bool MayFree) {
  clobberExposed(Construct);
  if (!outsideBytes().isNull())
    E.havoc(outsideBytes());
  if (!MayFree || !E.Opts.observes(PropertyKind::Lifetime) ||
      E.Mode.Paths == Coverage::ModelledOnly)
    return;
  for (const Region *R : Layout.regions())
    if (R->has(Node::Clobbered))
      Cells.resetAll({R, nullptr, Column::Kind::IsAlive}, isExposed(*R));
}

void MemoryModel::overwrite(const Place &P) {
  if (P.In->has(Node::MayBeOutside))
    E.when(isOutside(P), [&] { storeOutside(P, std::nullopt); });
  Term IsConst = pointsTo(P, [](const MemoryObject &O) {
    return O.IsUnique && core::hasTrait(*O.Site, core::Trait::DeclaredConst);
  });
  if (IsConst.is_false())
    forget(P, keepsPointers());
  else
    E.when(negation(IsConst), [&] { forget(P, keepsPointers()); });
  markAll(P, /*IsUnwritten=*/false);
  // The interpreter knows which objects those pointers lead to.
  if (!P.In->whole().Successors.empty())
    E.note(Event::Kind::Unmodelled,
           "the pointers that code without a body can reach");
  for (const Region *R : reachableFrom(*P.In))
    resetRegion(*R, boolean(true));
}

} // namespace hornbeam
