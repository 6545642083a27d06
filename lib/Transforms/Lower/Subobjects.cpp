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
static bool isInnerMember(const Value *Pointer, const DataLayout &DL) {
  const auto *Gep = dyn_cast<GEPOperator>(Pointer);
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  Type *Whole = Gep      ? Gep->getSourceElementType()
                : Global ? Global->getValueType()
                         : nullptr;
  if (!Whole || !Whole->isStructTy() || (Gep && Gep->getNumIndices() != 2))
    return false;
  uint64_t Position =
      Gep ? cast<ConstantInt>(Gep->getOperand(2))->getZExtValue() : 0;
  ArrayRef<Type *> Later = Whole->subtypes().drop_front(Position + 1);
  // With a wide alignment, clang pads a struct with an array of bytes.
  constexpr uint64_t WideAlignment = 16;
  bool IsPadding = Later.size() == 1 && Later.front()->isArrayTy() &&
                   Later.front()->getArrayElementType()->isIntegerTy(8) &&
                   DL.getTypeAllocSize(Whole) % WideAlignment == 0;
  return !Later.empty() && !IsPadding;
}

/// The length of the \p Array at \p Pointer. Nothing for an array that may be
/// flexible, or that is a whole object, which `bounds` is for.
static std::optional<uint64_t> lengthOf(Type *Array, const Value *Pointer,
                                        const DataLayout &DL) {
  const auto *Local = dyn_cast<AllocaInst>(Pointer);
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  if (!Array->isArrayTy() || (Local && Local->getAllocatedType() == Array) ||
      (Global && Global->getValueType() == Array))
    return std::nullopt;
  uint64_t Length = Array->getArrayNumElements();
  if (Length == 0 || (Length == 1 && !isInnerMember(Pointer, DL)))
    return std::nullopt;
  return Length;
}

/// The member array at whose start \p Pointer evidently is; null if there is
/// none. The first row of a matrix does not count, as it is a common name for
/// all rows.
static Type *findMemberArray(const Value *Pointer, const DataLayout &DL) {
  const auto *Gep = dyn_cast<GEPOperator>(Pointer);
  if (Gep && Gep->getSourceElementType()->isArrayTy() &&
      Gep->getNumIndices() == 2 && Gep->hasAllZeroIndices())
    Gep = dyn_cast<GEPOperator>(Gep->getPointerOperand());
  if (!Gep || !Gep->getSourceElementType()->isStructTy() ||
      !lengthOf(Gep->getResultElementType(), Gep, DL))
    return nullptr;
  return Gep->getResultElementType();
}

/// The number of elements in the row of a variable-length array that \p Gep
/// indexes; null if it indexes none. Clang reaches a row by a product that has
/// no name, as those of the source have.
static const Value *findRowLength(const GEPOperator &Gep) {
  const auto *Row = dyn_cast<GetElementPtrInst>(Gep.getPointerOperand());
  const auto *Own = dyn_cast<Instruction>(&Gep);
  if (!Row || !Own || Row->getNumIndices() != 1 || Gep.getNumIndices() != 1 ||
      !Row->getName().starts_with("arrayidx") ||
      Row->getSourceElementType() != Gep.getSourceElementType())
    return nullptr;
  const auto *Product = dyn_cast<MulOperator>(Row->getOperand(1));
  if (!Product || Product->hasName())
    return nullptr;
  // A pointer to the first row is a common name for all rows.
  const auto *Number = dyn_cast<ConstantInt>(Product->getOperand(0));
  if (Number && Number->isZero() && Own->getDebugLoc() != Row->getDebugLoc())
    return nullptr;
  return Product->getOperand(1);
}

/// Whether \p Next reads or writes at \p Address, or in a part of what is
/// there.
static bool accesses(const User &Next, const Value &Address) {
  if (const auto *Inner = dyn_cast<GEPOperator>(&Next))
    return (Inner->getNumIndices() > 1 || findRowLength(*Inner)) &&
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

  if (const Value *Length = findRowLength(Gep))
    require(PropertyKind::Subobject,
            B.CreateICmp(
                IsAccessed ? CmpInst::ICMP_ULT : CmpInst::ICMP_ULE,
                B.CreateSExtOrTrunc(scalar(Gep.getOperand(1)), B.getWordTy()),
                B.CreateZExtOrTrunc(scalar(Length), B.getWordTy())));

  const Value *Base = Gep.getPointerOperand();
  if (Gep.getNumIndices() == 2)
    if (std::optional<uint64_t> Length =
            lengthOf(Gep.getSourceElementType(), Base, DL))
      RequireBelow(Gep.getOperand(2), *Length);
  // Pointer arithmetic can also lead back to the struct, as container_of does.
  if (Type *Array = findMemberArray(Base, DL);
      Array && IsAccessed && Gep.getNumIndices() == 1 &&
      Array->getArrayElementType() == Gep.getSourceElementType() &&
      all_of(Gep.users(), [&](const User *U) {
        return !isa<LoadInst, StoreInst>(U) ||
               (isa<LoadInst>(U) ? U : U->getOperand(0))->getType() ==
                   Gep.getSourceElementType();
      }))
    RequireBelow(Gep.getOperand(1), Array->getArrayNumElements());
}

void FunctionTranslation::requireInSubobject(const Value *Start, Value *Bytes) {
  if (!isChecked(PropertyKind::Subobject) || Shared.isInLibrary(From))
    return;
  if (Type *Array = findMemberArray(Start, DL))
    require(PropertyKind::Subobject,
            B.CreateICmpULE(Bytes, B.getWord(static_cast<int64_t>(
                                       DL.getTypeAllocSize(Array)))));
}

namespace {

/// A function of the library that writes through an argument.
struct Writer {
  StringLiteral Name;
  unsigned Target;
  /// What tells how far it has written.
  enum class Extent : uint8_t {
    /// The argument Count is the number of bytes, or else the result is.
    Counted,
    Returned,
    /// It has left a string there, unless it returns null.
    String,
    /// It returns the length of the string, of which it has written at most
    /// what the argument Count allows, if there is one.
    Printed
  } Written;
  std::optional<unsigned> Count = std::nullopt;
};

using enum Writer::Extent;
constexpr Writer Writers[] = {
    {"strncpy", 0, Counted, 2},   {"stpncpy", 0, Counted, 2},
    {"memcpy", 0, Counted, 2},    {"memmove", 0, Counted, 2},
    {"memset", 0, Counted, 2},    {"bzero", 0, Counted, 1},
    {"read", 1, Returned},        {"pread", 1, Returned},
    {"recv", 1, Returned},        {"recvfrom", 1, Returned},
    {"strcpy", 0, String},        {"stpcpy", 0, String},
    {"strcat", 0, String},        {"strncat", 0, String},
    {"fgets", 0, String},         {"sprintf", 0, Printed},
    {"vsprintf", 0, Printed},     {"snprintf", 0, Printed, 1},
    {"vsnprintf", 0, Printed, 1}, {"strlcpy", 0, Printed, 2}};

} // namespace

void FunctionTranslation::requireWrittenInSubobject(const CallBase &Call,
                                                    StringRef Name,
                                                    const Parts &Result) {
  const Writer *Known =
      find_if(Writers, [&](const Writer &W) { return W.Name == Name; });
  if (!isChecked(PropertyKind::Subobject) || Shared.isInLibrary(From) ||
      Known == std::end(Writers) || Opts.Stubs.contains(Name.str()) ||
      std::max(Known->Target, Known->Count.value_or(0)) >= Call.arg_size())
    return;
  const Value *Target = Call.getArgOperand(Known->Target);
  Type *Array = findMemberArray(Target, DL);
  if (!Array)
    return;
  Value *Room = B.getWord(static_cast<int64_t>(DL.getTypeAllocSize(Array)));
  Value *CountFits = B.getFalse();
  if (Known->Count)
    CountFits = B.CreateICmpULE(
        adapt(scalar(Call.getArgOperand(*Known->Count)), B.getWordTy()), Room);
  Value *Given = Result.empty() ? nullptr : Result.front();
  auto Length = [&] {
    return Given && Given->getType()->isIntegerTy()
               ? B.CreateSExtOrTrunc(Given, B.getWordTy())
               : adapt(nullptr, B.getWordTy());
  };
  switch (Known->Written) {
  case Counted:
    return require(PropertyKind::Subobject, CountFits);
  case Returned:
    return require(PropertyKind::Subobject, B.CreateICmpSLE(Length(), Room));
  case Printed:
    return require(PropertyKind::Subobject,
                   B.CreateOr(CountFits, B.CreateICmpSLT(Length(), Room)));
  case String:
    return B.when(B.CreateIsNotNull(adapt(Given, B.getPtrTy())), [&] {
      Value *Measured = callModel("strlen", scalar(Target));
      require(PropertyKind::Subobject,
              B.CreateICmpULT(adapt(Measured, B.getWordTy()), Room));
    });
  }
}

} // namespace hornbeam::lowering
