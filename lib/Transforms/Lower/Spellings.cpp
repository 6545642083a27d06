//===- Spellings.cpp - How the source writes a value ----------------------===//
//
// The text at a load's line and column may be a macro, such as `assert`. So the
// expression is put together again from the address and the declared types.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Qualifiers.h"
#include "Lower/Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

uint64_t bytesOf(const DIType *Ty) {
  Ty = withoutQualifiers(Ty);
  return Ty ? Ty->getSizeInBits() / 8 : 0;
}

/// Some bytes into an object that an expression names.
struct Place {
  std::string Text;
  const DIType *Ty;
  /// Whether the expression is a pointer to the object.
  bool IsPointer = false;
  int64_t Offset = 0;
  /// How many subscripts of an array type it has had.
  unsigned Subscripts = 0;

  std::string object() const { return IsPointer ? "*" + Text : Text; }

  /// The size of what the next subscript selects; 0 if it takes none.
  uint64_t stride() const {
    if (IsPointer)
      return bytesOf(Ty);
    const auto *Array =
        dyn_cast_or_null<DICompositeType>(withoutQualifiers(Ty));
    if (!Array || Array->getTag() != dwarf::DW_TAG_array_type)
      return 0;
    uint64_t Bytes = bytesOf(Array->getBaseType());
    for (const DINode *Range :
         drop_begin(Array->getElements(), Subscripts + 1)) {
      const auto *Count =
          isa<DISubrange>(Range)
              ? cast<DISubrange>(Range)->getCount().dyn_cast<ConstantInt *>()
              : nullptr;
      Bytes *= Count ? Count->getZExtValue() : 0;
    }
    return Bytes;
  }

  void subscript(const std::string &Index) {
    Text = operand() + "[" + Index + "]";
    if (std::exchange(IsPointer, false))
      return;
    const auto &Array = cast<DICompositeType>(*withoutQualifiers(Ty));
    if (++Subscripts < Array.getElements().size())
      return;
    Ty = Array.getBaseType();
    Subscripts = 0;
  }

  /// Moves into the element or the member at the offset. False if it has none.
  bool descend() {
    auto Stride = static_cast<int64_t>(stride());
    if (Stride > 0 && (!IsPointer || Offset < 0 || Offset >= Stride)) {
      int64_t Index = divideFloorSigned(Offset, Stride);
      Offset -= Index * Stride;
      subscript(itostr(Index));
      return true;
    }
    const auto *Record =
        dyn_cast_or_null<DICompositeType>(withoutQualifiers(Ty));
    if (Record && IsPointer && Record->getTag() == dwarf::DW_TAG_array_type) {
      *this = {object(), Ty, false, Offset};
      return true;
    }
    const DIDerivedType *Chosen = nullptr;
    for (const DINode *Each : Record ? Record->getElements() : DINodeArray())
      if (const auto *Member = dyn_cast<DIDerivedType>(Each);
          Member &&
          static_cast<int64_t>(Member->getOffsetInBits() / 8) <= Offset)
        Chosen = Member;
    // Nothing tells which member of a union, or which bit-field, is meant.
    if (!Chosen || Chosen->isBitField() ||
        Record->getTag() == dwarf::DW_TAG_union_type)
      return false;
    if (!Chosen->getName().empty())
      Text = operand() + (std::exchange(IsPointer, false) ? "->" : ".") +
             Chosen->getName().str();
    Ty = Chosen->getBaseType();
    Offset -= static_cast<int64_t>(Chosen->getOffsetInBits() / 8);
    return true;
  }

private:
  std::string operand() const {
    return Text.starts_with('*') ? "(" + Text + ")" : Text;
  }
};

class Speller {
public:
  explicit Speller(const Function &F) : DL(F.getParent()->getDataLayout()) {
    for (const Instruction &I : instructions(F))
      for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
        if (Record.isAddressOfVariable())
          Locals[Record.getAddress()] = Record.getVariable();
  }

  /// What it reads. The type is null if that is only a part of something.
  std::optional<Place> read(const LoadInst &Load) const {
    std::optional<Place> At = target(*Load.getPointerOperand());
    if (!At)
      return std::nullopt;
    while (At->descend())
      ;
    uint64_t Bytes = DL.getTypeAllocSize(Load.getType()).getKnownMinValue();
    if (At->Offset == 0 && bytesOf(At->Ty) == Bytes)
      return Place{At->object(), At->Ty};
    return Place{"the bytes at offset " + itostr(At->Offset) + " of " +
                     At->object(),
                 nullptr};
  }

  const DIVariable *variableAt(const Value &Address) const {
    SmallVector<DIGlobalVariableExpression *, 1> Declarations;
    if (const auto *Global = dyn_cast<GlobalVariable>(&Address))
      Global->getDebugInfo(Declarations);
    return Declarations.empty() ? Locals.lookup(&Address)
                                : Declarations.front()->getVariable();
  }

private:
  std::optional<Place> target(const Value &Pointer) const {
    if (const DIVariable *Variable = variableAt(Pointer))
      return Place{Variable->getName().str(), Variable->getType()};
    // A variable from outside has no debug information.
    if (isa<GlobalVariable>(Pointer) &&
        cast<GlobalValue>(Pointer).isDeclaration())
      return Place{Pointer.getName().str(), nullptr};
    if (const auto *Gep = dyn_cast<GEPOperator>(&Pointer))
      return move(*Gep);
    const auto *Load = dyn_cast<LoadInst>(&Pointer);
    std::optional<Place> Holder = Load ? read(*Load) : std::nullopt;
    const auto *Ty = dyn_cast_or_null<DIDerivedType>(
        Holder ? withoutQualifiers(Holder->Ty) : nullptr);
    if (!Ty)
      return std::nullopt;
    return Place{Holder->Text, Ty->getBaseType(), /*IsPointer=*/true};
  }

  std::optional<Place> move(const GEPOperator &Gep) const {
    std::optional<Place> At = target(*Gep.getPointerOperand());
    for (auto It = gep_type_begin(Gep); At && It != gep_type_end(Gep); ++It) {
      const auto *Fixed = dyn_cast<ConstantInt>(It.getOperand());
      if (StructType *Struct = It.getStructTypeOrNull(); Struct && Fixed) {
        At->Offset +=
            static_cast<int64_t>(DL.getStructLayout(Struct)->getElementOffset(
                Fixed->getZExtValue()));
        continue;
      }
      if (It.isStruct() || !It.getIndexedType()->isSized())
        return std::nullopt;
      uint64_t Stride = It.getSequentialElementStride(DL).getKnownMinValue();
      if (Fixed && Fixed->getValue().isSignedIntN(24) && isUInt<32>(Stride)) {
        At->Offset += Fixed->getSExtValue() * static_cast<int64_t>(Stride);
        continue;
      }
      while (Stride == 0 || At->stride() != Stride || At->Offset != 0)
        if (!At->descend())
          return std::nullopt;
      At->subscript(number(*It.getOperand()));
    }
    return At;
  }

  std::string number(const Value &V) const {
    if (const auto *Fixed = dyn_cast<ConstantInt>(&V))
      return toString(Fixed->getValue(), 10, /*Signed=*/true);
    if (isa<CastInst>(V))
      return number(*cast<User>(V).getOperand(0));
    const auto *Load = dyn_cast<LoadInst>(&V);
    std::optional<Place> Read = Load ? read(*Load) : std::nullopt;
    return Read && Read->Ty ? Read->Text : "...";
  }

  const DataLayout &DL;
  DenseMap<const Value *, const DIVariable *> Locals;
};

std::optional<bool> isSigned(const DIType *Ty) {
  const auto *Basic = dyn_cast_or_null<DIBasicType>(withoutQualifiers(Ty));
  if (!Basic || !Basic->getSignedness())
    return std::nullopt;
  return Basic->getSignedness() == DIBasicType::Signedness::Signed;
}

} // namespace

void spellLoads(Function &F) {
  Speller Source(F);
  for (Instruction &I : instructions(F)) {
    auto *Load = dyn_cast<LoadInst>(&I);
    if (const DIVariable *Variable = Source.variableAt(I))
      core::setSpelling(I, {Variable->getName(), std::nullopt});
    if (!Load)
      continue;
    const Value &Address = *Load->getPointerOperand();
    const auto *Global = dyn_cast<GlobalVariable>(&Address);
    if (Global && Global->isDeclaration() &&
        Global->getValueType() == I.getType())
      core::setSpelling(I, {Global->getName(), std::nullopt});
    else if (std::optional<Place> Read = Source.read(*Load))
      core::setSpelling(I, {Read->Text, isSigned(Read->Ty)});
  }
}

void spellInputs(Module &M) {
  Function *Mark = M.getFunction("__hornbeam_spelling");
  if (!Mark)
    return;
  for (User *U : make_early_inc_range(Mark->users())) {
    auto *Call = dyn_cast<CallInst>(U);
    StringRef Name;
    if (!Call || Call->arg_size() != 1 || !Call->use_empty() ||
        !getConstantStringInfo(Call->getArgOperand(0), Name))
      continue;
    core::setSpelling(*Call->getNextNode(), {Name, std::nullopt});
    Call->eraseFromParent();
  }
}

} // namespace hornbeam::lowering
