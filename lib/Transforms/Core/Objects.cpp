//===- Objects.cpp - Where objects come from ------------------------------===//

#include "Core/Objects.h"
#include "llvm/IR/Constants.h"

using namespace llvm;

namespace hornbeam::core {

static StringRef kindOf(Trait T) {
  constexpr StringLiteral Kinds[] = {
      "core.volatile", "core.const",    "core.mergeable",
      "core.exported", "core.readonly", "core.thread_local",
      "core.template", "core.library",  "core.contracted"};
  return Kinds[static_cast<size_t>(T)];
}

static void attach(Value &Site, Trait T, MDNode *Node) {
  if (auto *Global = dyn_cast<GlobalObject>(&Site))
    Global->setMetadata(kindOf(T), Node);
  else
    cast<Instruction>(Site).setMetadata(kindOf(T), Node);
}

void setTrait(Value &Site, Trait T) {
  attach(Site, T, MDNode::get(Site.getContext(), {}));
}

void clearTrait(Value &Site, Trait T) { attach(Site, T, nullptr); }

bool hasTrait(const Value &Site, Trait T) {
  if (const auto *Global = dyn_cast<GlobalObject>(&Site))
    return Global->hasMetadata(kindOf(T));
  const auto *I = dyn_cast<Instruction>(&Site);
  return I && I->hasMetadataOtherThanDebugLoc() && I->hasMetadata(kindOf(T));
}

std::optional<uint64_t> sizeOf(const Value &Site) {
  // A function has a byte, so that no two have the same address.
  if (isa<Function>(Site))
    return 1;
  if (const auto *Global = dyn_cast<GlobalVariable>(&Site))
    return Global->getParent()->getDataLayout().getTypeAllocSize(
        Global->getValueType());
  const auto &I = cast<Instruction>(Site);
  const auto *Count = dyn_cast<ConstantInt>(I.getOperand(0));
  if (!Count)
    return std::nullopt;
  uint64_t Each = isa<AllocaInst>(I)
                      ? I.getModule()->getDataLayout().getTypeAllocSize(
                            cast<AllocaInst>(I).getAllocatedType())
                      : 1;
  // Nothing this large is ever allocated.
  if (Count->isNegative() || !Count->getValue().isIntN(62))
    return std::nullopt;
  return Count->getZExtValue() * Each;
}

uint64_t alignmentOf(const Value &Site) {
  if (const auto *Global = dyn_cast<GlobalVariable>(&Site))
    return Global->getAlign().valueOrOne().value();
  if (const auto *Local = dyn_cast<AllocaInst>(&Site))
    return Local->getAlign().value();
  if (const auto *Call = dyn_cast<CallInst>(&Site))
    return cast<ConstantInt>(Call->getArgOperand(1))->getZExtValue();
  return 1;
}

bool isReadOnly(const Value &Site) {
  const auto *Global = dyn_cast<GlobalVariable>(&Site);
  return isa<Function>(Site) || (Global && Global->isConstant()) ||
         hasTrait(Site, Trait::ReadOnly);
}

/// Null if \p Pointer is not a global plus a constant.
static std::pair<GlobalObject *, int64_t> split(const Constant &Pointer,
                                                const DataLayout &DL) {
  APInt Offset(DL.getPointerSizeInBits(), 0);
  const Value *Base =
      Pointer.stripAndAccumulateConstantOffsets(DL, Offset, true);
  return {const_cast<GlobalObject *>(dyn_cast<GlobalObject>(Base)),
          Offset.getSExtValue()};
}

std::vector<InitialPiece> initialPieces(const GlobalVariable &Global) {
  const DataLayout &DL = Global.getParent()->getDataLayout();
  std::vector<InitialPiece> Pieces;
  uint64_t Offset = 0;
  for (const Value *Part : Global.getInitializer()->operands()) {
    if (const auto *Data = dyn_cast<ConstantDataArray>(Part)) {
      Pieces.push_back({Offset, Data->getRawDataValues()});
    } else if (Part->getType()->isPointerTy()) {
      auto [Target, Within] = split(*cast<Constant>(Part), DL);
      Pieces.push_back({Offset, "", Target, Within});
    }
    Offset += DL.getTypeAllocSize(Part->getType());
  }
  return Pieces;
}

Constant *makeInitialiser(ArrayRef<InitialPiece> Pieces, uint64_t Size,
                          const Module &M) {
  LLVMContext &Context = M.getContext();
  const DataLayout &DL = M.getDataLayout();
  Type *Byte = Type::getInt8Ty(Context);
  std::vector<Constant *> Parts;
  uint64_t Done = 0;
  auto PadTo = [&](uint64_t Offset) {
    if (Offset > Done)
      Parts.push_back(
          Constant::getNullValue(ArrayType::get(Byte, Offset - Done)));
  };
  for (const InitialPiece &Piece : Pieces) {
    PadTo(Piece.Offset);
    Parts.push_back(Piece.Target
                        ? ConstantExpr::getGetElementPtr(
                              Byte, Piece.Target,
                              ConstantInt::getSigned(DL.getIntPtrType(Context),
                                                     Piece.TargetOffset))
                        : ConstantDataArray::getString(Context, Piece.Bytes,
                                                       /*AddNull=*/false));
    Done = Piece.Offset + DL.getTypeAllocSize(Parts.back()->getType());
  }
  PadTo(Size);
  return ConstantStruct::getAnon(Context, Parts, /*Packed=*/true);
}

bool isInitialiser(const Constant &C, const DataLayout &DL) {
  const auto *Struct = dyn_cast<StructType>(C.getType());
  return Struct && Struct->isPacked() &&
         isa<ConstantStruct, ConstantAggregateZero>(C) &&
         all_of(C.operands(), [&](const Value *Part) {
           if (Part->getType()->isPointerTy())
             return split(*cast<Constant>(Part), DL).first != nullptr;
           return isa<ConstantDataArray, ConstantAggregateZero>(Part);
         });
}

} // namespace hornbeam::core
