//===- Accesses.cpp - Instructions that touch memory ----------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Qualifiers.h"
#include "Lower/Threads/Threads.h"
#include "Lower/Translation.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/LowerAtomic.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;
using core::Trait;

/// Whether \p Address is used for more than to load and store there.
static bool mayBeKept(const Value &Address) {
  return any_of(Address.uses(), [](const Use &U) {
    const User *Next = U.getUser();
    if (isa<GetElementPtrInst>(Next))
      return mayBeKept(*Next);
    return !isa<LoadInst, MemIntrinsic>(Next) && !core::primitiveOf(*Next) &&
           !(isa<StoreInst>(Next) && U.getOperandNo() == 1);
  });
}

Parts FunctionTranslation::local(const AllocaInst &I) {
  Value *Count = nullptr;
  if (I.isArrayAllocation()) {
    Count = B.CreateZExtOrTrunc(scalar(I.getArraySize()), B.getWordTy());
    requireWritten(Count);
    uint64_t Each =
        std::max<uint64_t>(DL.getTypeAllocSize(I.getAllocatedType()), 1);
    B.primitive(
        Primitive::Assume,
        B.CreateICmpULE(Count, B.getWord(maxIntN(DL.getPointerSizeInBits()) /
                                         static_cast<int64_t>(Each))),
        "an array that is too large");
  }
  if (I.hasMetadata(UnscopedLocal) && mayBeKept(I))
    requireUnknown(PropertyKind::Lifetime,
                   "the irregular scope of '" + I.getName() + "'");
  AllocaInst *New = B.CreateAlloca(I.getAllocatedType(), Count);
  New->setAlignment(I.getAlign());
  core::setSpelling(*New, core::spellingOf(I));
  for (Trait T : {Trait::Volatile, Trait::DeclaredConst, Trait::ReadOnly})
    if (core::hasTrait(I, T) && !(T == Trait::Volatile && Shared.P.HasThreads))
      core::setTrait(*New, T);
  if (!I.hasMetadata(AliasedLocal))
    AlwaysLive.insert(New);
  return {New};
}

Value *FunctionTranslation::temporary(uint64_t Bytes, Align Alignment,
                                      const Twine &Name) {
  AllocaInst *New =
      B.CreateAlloca(ArrayType::get(B.getInt8Ty(), Bytes), nullptr, Name);
  New->setAlignment(Alignment);
  return New;
}

/// Whether \p Pointer is evidently to a member of a struct.
static bool pointsAtMember(const Value *Pointer) {
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  if (const auto *Gep = dyn_cast<GEPOperator>(Pointer))
    return Gep->getSourceElementType()->isStructTy();
  return Global && Global->getValueType()->isStructTy();
}

Parts FunctionTranslation::address(const GEPOperator &Gep) {
  if (Gep.getType()->isVectorTy())
    return unknown(*cast<Instruction>(&Gep), "a vector of addresses", true);
  Value *Pointer = scalar(Gep.getPointerOperand());
  requireInSubobject(Gep);
  int64_t Pending = 0;
  bool IsInStruct = pointsAtMember(Gep.getPointerOperand());
  Type *Indexed = nullptr;
  for (auto It = gep_type_begin(Gep); It != gep_type_end(Gep);
       Indexed = It.getIndexedType(), ++It) {
    const auto *Fixed = dyn_cast<ConstantInt>(It.getOperand());
    if (StructType *Struct = It.getStructTypeOrNull()) {
      Pending +=
          DL.getStructLayout(Struct)->getElementOffset(Fixed->getZExtValue());
      IsInStruct = true;
      continue;
    }
    if (Indexed && Indexed->isArrayTy() && std::exchange(IsInStruct, false)) {
      Pointer = B.CreatePtrAdd(Pointer, B.getWord(std::exchange(Pending, 0)));
      core::setMemberSize(*cast<Instruction>(Pointer),
                          Indexed->getArrayNumElements() > 1
                              ? DL.getTypeAllocSize(Indexed).getFixedValue()
                              : core::FlexibleMember);
    }
    uint64_t Scale = It.getSequentialElementStride(DL);
    if (Fixed)
      Pending = static_cast<int64_t>(
          Pending + Scale * Fixed->getValue().sextOrTrunc(64).getZExtValue());
    else if (Scale != 0)
      Pointer = B.CreateGEP(
          ArrayType::get(B.getInt8Ty(), Scale), Pointer,
          B.CreateSExtOrTrunc(scalar(It.getOperand()), B.getWordTy()));
  }
  return {B.advance(Pointer, Pending)};
}

/// The pointer that \p Pointer is computed from, and their distance if fixed.
static std::pair<Value *, std::optional<int64_t>> findBase(Value *Pointer) {
  auto *Gep = dyn_cast<GetElementPtrInst>(Pointer);
  if (!Gep)
    return {Pointer, 0};
  auto [Base, Offset] = findBase(Gep->getPointerOperand());
  std::optional<int64_t> Step = core::Displacement(*Gep).constant();
  if (!Offset || !Step || AddOverflow(*Offset, *Step, *Offset))
    return {Base, std::nullopt};
  return {Base, Offset};
}

void FunctionTranslation::requireAccess(Value *Pointer, Value *Bytes,
                                        bool Writes, bool IsVolatile) {
  auto [Base, Offset] = findBase(Pointer);
  bool IsNamed = isa<AllocaInst, GlobalVariable>(Base);
  requireWritten({IsNamed && Offset ? Base : Pointer, Bytes});
  if (!IsNamed)
    require(PropertyKind::Null,
            B.CreateNot(B.primitive(Primitive::IsNull, Base)));
  if (IsVolatile && !IsNamed) {
    if (isChecked(PropertyKind::Bounds) || isChecked(PropertyKind::Lifetime))
      Shared.P.Assumptions.insert(
          "a volatile access outside the program's objects is valid");
    return B.when(B.CreateNot(B.primitive(Primitive::IsOutside, Pointer)),
                  [&] { requireAccess(Pointer, Bytes, Writes); });
  }

  auto Ask = [&](Primitive Question, ArrayRef<Value *> Args) {
    CallInst *Answer = B.primitive(Question, Args);
    if (Writes)
      core::setMark(*Answer, core::Mark::Writes);
    return Answer;
  };
  if (!isa<GlobalVariable>(Base) && !AlwaysLive.contains(Base))
    require(PropertyKind::Lifetime, Ask(Primitive::IsLive, Pointer));
  Type *Declared = core::declaredTypeOf(*Base);
  const auto *Fixed = dyn_cast<ConstantInt>(Bytes);
  if (!Declared || !Fixed || !Offset || *Offset < 0 || Fixed->isNegative() ||
      *Offset + Fixed->getZExtValue() > DL.getTypeAllocSize(Declared))
    require(PropertyKind::Bounds, Ask(Primitive::InBounds, {Pointer, Bytes}));
  bool Initialises =
      &From == Shared.Input.Start || At->hasMetadata(InitialisingWrite);
  if (Writes && !Initialises && (!IsNamed || core::isReadOnly(*Base)))
    require(PropertyKind::ReadOnly,
            B.primitive(Primitive::IsWritable, Pointer));
}

/// With \p MayCoincide they can be the same, as in the assignment of a struct.
void FunctionTranslation::requireApart(Value *First, Value *FirstBytes,
                                       Value *Second, Value *SecondBytes,
                                       bool MayCoincide) {
  Value *FirstBase = findBase(First).first,
        *SecondBase = findBase(Second).first;
  if (!isChecked(PropertyKind::Overlap) ||
      (FirstBase != SecondBase && isa<AllocaInst, GlobalVariable>(FirstBase) &&
       isa<AllocaInst, GlobalVariable>(SecondBase)))
    return;
  B.when(B.primitive(Primitive::IsSameObject, {First, Second}), [&] {
    Value *Ahead = B.primitive(Primitive::Distance, {Second, First});
    Value *AreApart =
        B.CreateOr({B.CreateICmpSGE(Ahead, FirstBytes),
                    B.CreateICmpSLE(Ahead, B.CreateNeg(SecondBytes)),
                    B.CreateIsNull(FirstBytes), B.CreateIsNull(SecondBytes)});
    require(PropertyKind::Overlap,
            MayCoincide ? B.CreateOr(AreApart, B.CreateIsNull(Ahead))
                        : AreApart);
  });
}

Parts FunctionTranslation::load(Value *Pointer, Type *Ty) {
  if (isPackedVector(Ty, DL))
    return fromBits(
        B.CreateLoad(B.getIntNTy(DL.getTypeSizeInBits(Ty)), Pointer), Ty);
  Parts Loaded;
  for (Leaf L : leavesOf(Ty, DL))
    Loaded.push_back(B.CreateLoad(L.Ty, B.advance(Pointer, L.Offset)));
  return Loaded;
}

void FunctionTranslation::store(Value *Pointer, Type *Ty, const Parts &Stored) {
  if (isPackedVector(Ty, DL)) {
    B.CreateStore(toBits(Stored), Pointer);
    return;
  }
  SmallVector<Leaf, 1> Leaves = leavesOf(Ty, DL);
  for (auto [L, Part] : zip_equal(Leaves, Stored))
    B.CreateStore(Part, B.advance(Pointer, L.Offset));
}

Parts FunctionTranslation::translateLoad(const LoadInst &I) {
  if (std::optional<unsigned> Offset = exhaustedOffset(I))
    return {B.getInt32(*Offset)};
  Value *Pointer = scalar(I.getPointerOperand());
  requireAccess(Pointer, B.getWord(DL.getTypeStoreSize(I.getType())),
                /*Writes=*/false, I.isVolatile());
  auto Plain = [&] {
    Parts Loaded = load(Pointer, I.getType());
    if (Loaded.size() == 1 && isa<LoadInst>(Loaded.front()))
      core::setSpelling(*cast<LoadInst>(Loaded.front()), core::spellingOf(I));
    if (observesOrder(Shared.P, Opts))
      for (Value *Part : Loaded)
        core::setMark(*cast<Instruction>(Part), core::Mark::MayRace);
    return Loaded;
  };
  auto Input = [&] {
    touch(Pointer, B.getWord(DL.getTypeStoreSize(I.getType())),
          /*Writes=*/false);
    Parts Read;
    for (Leaf L : leavesOf(I.getType(), DL)) {
      // It may still be the pointer that the program has stored.
      if (L.Ty->isPointerTy())
        B.primitive(Primitive::Expose,
                    B.CreateLoad(L.Ty, B.advance(Pointer, L.Offset)));
      Read.push_back(B.choose(Primitive::Volatile, L.Ty, "a volatile read"));
      core::setSpelling(*cast<Instruction>(Read.back()), core::spellingOf(I));
    }
    return Read;
  };
  if (!I.isVolatile())
    return Plain();
  if (Value *Base = findBase(Pointer).first;
      isa<AllocaInst, GlobalVariable>(Base))
    return core::hasTrait(*Base, Trait::Volatile) ? Input() : Plain();
  return B.either(B.primitive(Primitive::IsVolatile, Pointer), Input, Plain);
}

void FunctionTranslation::translateStore(const StoreInst &I) {
  const Value *Stored = I.getValueOperand();
  Value *Pointer = scalar(I.getPointerOperand());
  requireAccess(Pointer, B.getWord(DL.getTypeStoreSize(Stored->getType())),
                /*Writes=*/true, I.isVolatile());
  store(Pointer, Stored->getType(), value(Stored));
  // A device's register may take the address of a handler as an integer.
  if (I.isVolatile() && Stored->getType() == B.getWordTy() &&
      !isa<ConstantInt>(Stored) && Shared.HasFunctionPointers &&
      !isa<AllocaInst, GlobalVariable>(findBase(Pointer).first))
    B.when(B.primitive(Primitive::IsOutside, Pointer), [&] {
      B.primitive(Primitive::Escape,
                  B.CreateIntToPtr(scalar(Stored), B.getPtrTy()));
    });
}

/// With threads, it is within a step.
Parts FunctionTranslation::translateAtomic(const Instruction &I) {
  Value *Pointer = scalar(I.getOperand(0));
  Type *Ty = I.getOperand(1)->getType();
  if (Ty->isVectorTy())
    return unknown(I, "an atomic operation on a vector", true);
  requireAccess(Pointer, B.getWord(DL.getTypeStoreSize(Ty)), /*Writes=*/true,
                I.isVolatile());
  Value *Old = B.CreateLoad(Ty, Pointer), *Operand = scalar(I.getOperand(1));
  if (const auto *Exchange = dyn_cast<AtomicCmpXchgInst>(&I)) {
    Value *Succeeds = B.CreateICmpEQ(Old, Operand);
    if (Exchange->isWeak())
      Succeeds = B.CreateAnd(Succeeds, B.CreateNot(failsWeakly()));
    B.CreateStore(B.CreateSelect(Succeeds, scalar(I.getOperand(2)), Old),
                  Pointer);
    return {Old, Succeeds};
  }
  AtomicRMWInst::BinOp Op = cast<AtomicRMWInst>(I).getOperation();
  B.CreateStore(Op <= AtomicRMWInst::FSub
                    ? buildAtomicRMWValue(Op, B, Old, Operand)
                    : B.unmodelled(Ty, "an unusual atomic operation"),
                Pointer);
  return {Old};
}

void FunctionTranslation::copyOrFill(const MemIntrinsic &Call) {
  Value *Target = scalar(Call.getRawDest()),
        *Origin = scalar(Call.getOperand(1));
  Value *Bytes = B.CreateZExtOrTrunc(scalar(Call.getLength()), B.getWordTy());
  bool Copies = isa<MemTransferInst>(Call);
  auto Emit = [&] {
    if (Copies)
      requireAccess(Origin, Bytes, /*Writes=*/false, Call.isVolatile());
    requireAccess(Target, Bytes, /*Writes=*/true, Call.isVolatile());
    for (const Value *Start : Call.args())
      if (Start->getType()->isPointerTy())
        requireInSubobject(Start, Bytes);
    if (isa<MemCpyInst>(Call))
      requireApart(Target, Bytes, Origin, Bytes, /*MayCoincide=*/true);
    // Some bytes of it are inputs, but only the declaration says which.
    const auto *Named =
        dyn_cast<GlobalVariable>(Call.getOperand(1)->stripInBoundsOffsets());
    if (Copies && Named && isWhollyVolatile(declaredTypeOf(*Named))) {
      B.primitive(Primitive::ExposeContents, Origin);
      B.primitive(Primitive::Supply, Origin);
    } else if (Copies && Call.isVolatile())
      B.when(B.primitive(Primitive::IsVolatile, Origin), [&] {
        B.primitive(Primitive::ExposeContents, Origin);
        B.primitive(Primitive::Scramble, Origin, "a copy of a volatile object");
      });
    B.primitive(Copies ? Primitive::Copy : Primitive::Fill,
                {Target, Origin, Bytes});
  };
  const auto *Fixed = dyn_cast<ConstantInt>(Bytes);
  auto EmitUnlessEmpty = [&]() -> Parts {
    requireWritten(Bytes);
    if (!Fixed)
      B.when(B.CreateIsNotNull(Bytes), Emit);
    else if (!Fixed->isZero())
      Emit();
    return {};
  };

  // The compiler calls the program's own function, unless it inlines the copy.
  const Function *Own = Shared.definition(isa<MemMoveInst>(Call) ? "memmove"
                                          : Copies               ? "memcpy"
                                                                 : "memset");
  // CBMC does not.
  if (!Own || Own == &From || Own->arg_size() != 3 || Opts.IsCbmcHarness ||
      Shared.isInLibrary(From)) {
    EmitUnlessEmpty();
    return;
  }
  auto CallOwn = [&]() -> Parts {
    callWith(*Own,
             {Target, Copies ? Origin : B.CreateZExt(Origin, B.getInt32Ty()),
              Bytes});
    return {};
  };
  if (Fixed)
    B.either(B.perhaps("whether the compiler calls '" + Own->getName() + "'"),
             CallOwn, EmitUnlessEmpty);
  else
    CallOwn();
}

} // namespace hornbeam::lowering
