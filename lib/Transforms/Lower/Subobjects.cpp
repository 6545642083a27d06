//===- Subobjects.cpp - Indices into arrays inside objects ----------------===//
//
// A pointer of Core knows only its whole object. But where the program indexes
// a member array or a row, the IR still has that array's type.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"

using namespace llvm;

namespace hornbeam::lowering {

/// Whether \p Pointer is evidently to a member that another one follows.
static bool isInnerMember(const Value *Pointer) {
  const auto *Gep = dyn_cast<GEPOperator>(Pointer);
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  Type *Whole = Gep      ? Gep->getSourceElementType()
                : Global ? Global->getValueType()
                         : nullptr;
  if (!Whole || !Whole->isStructTy() || (Gep && Gep->getNumIndices() != 2))
    return false;
  uint64_t Position =
      Gep ? cast<ConstantInt>(Gep->getOperand(2))->getZExtValue() : 0;
  // Padding at the end is an array of bytes too.
  return any_of(Whole->subtypes().drop_front(Position + 1),
                [](const Type *Later) {
                  return !Later->isArrayTy() ||
                         !Later->getArrayElementType()->isIntegerTy(8);
                });
}

/// The length of the \p Array at \p Pointer. Nothing for an array that may be
/// flexible, or that is a whole object, which `bounds` is for.
static std::optional<uint64_t> lengthOf(Type *Array, const Value *Pointer) {
  const auto *Local = dyn_cast<AllocaInst>(Pointer);
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  if (!Array->isArrayTy() || (Local && Local->getAllocatedType() == Array) ||
      (Global && Global->getValueType() == Array))
    return std::nullopt;
  uint64_t Length = Array->getArrayNumElements();
  if (Length == 0 || (Length == 1 && !isInnerMember(Pointer)))
    return std::nullopt;
  return Length;
}

/// The array whose first element \p Pointer is the address of, and its length.
static std::optional<std::pair<Type *, uint64_t>>
findDecayed(const Value *Pointer) {
  const auto *Decay = dyn_cast<GEPOperator>(Pointer);
  if (!Decay || Decay->getNumIndices() != 2 || !Decay->hasAllZeroIndices())
    return std::nullopt;
  Type *Array = Decay->getSourceElementType();
  std::optional<uint64_t> Length = lengthOf(Array, Decay->getPointerOperand());
  return Length ? std::optional(std::pair(Array, *Length)) : std::nullopt;
}

/// Whether \p Next reads or writes at \p Address, or in a part of what is
/// there.
static bool accesses(const User &Next, const Value &Address) {
  if (const auto *Inner = dyn_cast<GEPOperator>(&Next))
    return Inner->getNumIndices() > 1 &&
           Inner->getSourceElementType() ==
               cast<GEPOperator>(Address).getResultElementType() &&
           any_of(Inner->users(),
                  [&](const User *U) { return accesses(*U, *Inner); });
  return getLoadStorePointerOperand(&Next) == &Address ||
         (isa<MemTransferInst>(Next) &&
          !Address.getName().starts_with("add.ptr") &&
          isa<Constant>(Next.getOperand(2)) &&
          cast<GEPOperator>(Address).getResultElementType()->isStructTy());
}

void FunctionTranslation::requireInSubobject(const GEPOperator &Gep) {
  if (!isChecked(PropertyKind::Subobject) || Shared.isInLibrary(From) ||
      !isUnoptimised(From))
    return;
  // Only an address may be just past the end. A constant is spelt out anew for
  // each of its users.
  const auto *Own = dyn_cast<Instruction>(&Gep);
  bool IsAccessed =
      Own && Own->getParent()
          ? any_of(Gep.users(),
                   [&](const User *U) {
                     return cast<Instruction>(U)->getParent() ==
                                Own->getParent() &&
                            accesses(*U, Gep);
                   })
          : isa_and_nonnull<ConstantExpr>(getLoadStorePointerOperand(At));
  auto RequireBelow = [&](const Value *Index, uint64_t Length) {
    if (const auto *Fixed = dyn_cast<ConstantInt>(Index);
        Fixed && Fixed->getValue().ult(Length))
      return;
    Value *Wide = B.CreateSExtOrTrunc(scalar(Index), B.getWordTy());
    Value *End = B.getWord(static_cast<int64_t>(Length + !IsAccessed));
    require(PropertyKind::Subobject,
            B.CreateAnd(B.CreateIsNotNeg(Wide), B.CreateICmpSLT(Wide, End)));
  };

  const Value *Base = Gep.getPointerOperand();
  if (Gep.getNumIndices() == 2)
    if (std::optional<uint64_t> Length =
            lengthOf(Gep.getSourceElementType(), Base))
      RequireBelow(Gep.getOperand(2), *Length);
  // Pointer arithmetic can also lead back to the struct, as container_of does.
  if (auto Decayed = findDecayed(Base);
      Decayed && IsAccessed && Gep.getNumIndices() == 1 &&
      Decayed->first->getArrayElementType() == Gep.getSourceElementType() &&
      all_of(Gep.users(), [&](const User *U) {
        return !isa<LoadInst, StoreInst>(U) ||
               (isa<LoadInst>(U) ? U : U->getOperand(0))->getType() ==
                   Gep.getSourceElementType();
      }))
    RequireBelow(Gep.getOperand(1), Decayed->second);
}

void FunctionTranslation::requireInSubobject(const Value *Start, Value *Bytes) {
  auto Decayed =
      isChecked(PropertyKind::Subobject) ? findDecayed(Start) : std::nullopt;
  // The first row of a matrix is a common way to name all of it.
  if (Decayed && !Shared.isInLibrary(From) &&
      isInnerMember(cast<GEPOperator>(Start)->getPointerOperand()))
    require(PropertyKind::Subobject,
            B.CreateICmpULE(Bytes, B.getWord(static_cast<int64_t>(
                                       DL.getTypeAllocSize(Decayed->first)))));
}

} // namespace hornbeam::lowering
