//===- Validate.cpp - Reject whatever is not Core -------------------------===//

#include "Core/Core.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Core/Rounding.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"
#include "llvm/IR/Verifier.h"

using namespace llvm;

namespace hornbeam::core {
namespace {

/// Null if there is none.
using Complaint = const char *;

bool isScalar(const Type *Ty) {
  return Ty->isIntegerTy() ||
         (Ty->isFloatingPointTy() && !Ty->isPPC_FP128Ty()) ||
         (Ty->isPointerTy() && Ty->getPointerAddressSpace() == 0);
}

bool isOperand(const Value *V) {
  if (isa<BasicBlock>(V))
    return true;
  return isScalar(V->getType()) &&
         isa<Instruction, Argument, ConstantInt, ConstantFP,
             ConstantPointerNull, GlobalVariable, Function>(V);
}

Complaint checkIntrinsic(const IntrinsicInst &Call) {
  switch (Call.getIntrinsicID()) {
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    return cast<ConstantInt>(Call.getArgOperand(1))->isZero()
               ? nullptr
               : "it can give poison";
  case Intrinsic::sqrt:
    return Call.getType()->isFloatTy() || Call.getType()->isDoubleTy()
               ? nullptr
               : "its type is neither float nor double";
  case Intrinsic::ctpop:
  case Intrinsic::bswap:
  case Intrinsic::bitreverse:
  case Intrinsic::fshl:
  case Intrinsic::fshr:
  case Intrinsic::fabs:
  case Intrinsic::fma:
    return nullptr;
  default:
    return isRounding(Call.getIntrinsicID()) ? nullptr
                                             : "Core has no such intrinsic";
  }
}

Complaint checkPrimitive(const CallInst &Call, Primitive Op, const Program &P) {
  Type *Chosen =
      Call.arg_empty() ? Call.getType() : Call.getOperand(0)->getType();
  if (Call.getFunctionType() != signatureOf(Op, *P.IR, Chosen))
    return "the primitive has another type";
  auto ConstantAt = [&](unsigned Position) {
    return dyn_cast<ConstantInt>(Call.getArgOperand(Position));
  };
  if (Op == Primitive::Check || Op == Primitive::Reach ||
      Op == Primitive::Watch)
    return ConstantAt(0) && propertyOf(Call) < P.Properties.size()
               ? nullptr
               : "it names no property";
  if (Op >= Primitive::BeginStep || (Op >= Primitive::Spawn && !P.HasThreads))
    return "the primitive has no place here";
  if (Op == Primitive::Spawn)
    return ConstantAt(2) && isa<Function>(Call.getArgOperand(3))
               ? nullptr
               : "its number or its function is no constant";
  if (Op == Primitive::Allocate)
    return ConstantAt(1) && ConstantAt(1)->getValue().isPowerOf2()
               ? nullptr
               : "its alignment is no constant power of two";
  bool IsVariable =
      (Op == Primitive::Overwrite && !ConstantAt(1)) ||
      (is_contained({Primitive::Unknown, Primitive::Retire, Primitive::Yield},
                    Op) &&
       !ConstantAt(0));
  return IsVariable ? "its last operand is no constant" : nullptr;
}

Complaint checkCall(const CallInst &Call, const Program &P) {
  if (!Call.getAttributes().isEmpty() || Call.hasOperandBundles() ||
      Call.getCallingConv() != CallingConv::C ||
      Call.getFunctionType()->isVarArg())
    return "it is not a plain call";
  if (const auto *Known = dyn_cast<IntrinsicInst>(&Call))
    return checkIntrinsic(*Known);
  if (std::optional<Primitive> Op = primitiveOf(Call))
    return checkPrimitive(Call, *Op, P);
  return Call.getCalledOperand() == P.Start ? "it calls the start" : nullptr;
}

Complaint checkOpcode(const Instruction &I, const Program &P) {
  const DataLayout &DL = P.IR->getDataLayout();
  auto IsWord = [&](const Value *V) {
    return V->getType()->isIntegerTy(DL.getPointerSizeInBits());
  };
  auto Require = [](bool Holds, Complaint Otherwise) {
    return Holds ? nullptr : Otherwise;
  };
  switch (I.getOpcode()) {
  case Instruction::Call:
    return checkCall(cast<CallInst>(I), P);
  case Instruction::Load:
  case Instruction::Store:
    return Require(!I.isVolatile() && !I.isAtomic(),
                   "it is not a plain access");
  case Instruction::GetElementPtr:
    return Require(I.getNumOperands() == 2 && IsWord(I.getOperand(1)),
                   "it needs one index, as wide as a pointer");
  case Instruction::Alloca:
    return Require(isa<ConstantInt>(I.getOperand(0)) || IsWord(I.getOperand(0)),
                   "its count is not as wide as a pointer");
  case Instruction::PtrToInt:
  case Instruction::IntToPtr:
    return Require(IsWord(&I) || IsWord(I.getOperand(0)),
                   "it changes the width");
  case Instruction::BitCast:
    return Require(!I.getType()->isPointerTy(), "it casts a pointer");
  case Instruction::Ret:
    return Require(I.getFunction() != P.Start, "the start returns");
  case Instruction::AddrSpaceCast:
    return "Core has one address space";
  default:
    return Require(
        isa<BinaryOperator, UnaryOperator, CastInst, CmpInst, SelectInst,
            PHINode, BranchInst, SwitchInst, UnreachableInst>(I),
        "Core has no such instruction");
  }
}

Complaint checkInstruction(const Instruction &I, const Program &P,
                           ArrayRef<StringRef> KindNames) {
  if (!I.getType()->isVoidTy() && !isScalar(I.getType()))
    return "its result is no scalar";
  for (const Use &Operand : I.operands()) {
    if (!isOperand(Operand))
      return "an operand is no scalar, or is undefined";
    const auto *F = dyn_cast<Function>(Operand);
    const auto *Call = dyn_cast<CallInst>(&I);
    if (F && F->empty() &&
        !(Call && Call->isCallee(&Operand) &&
          (F->isIntrinsic() || primitiveOf(I))))
      return "it uses a function without a body";
  }
  if (I.hasPoisonGeneratingFlags() ||
      (isa<FPMathOperator>(I) && I.getFastMathFlags().any()))
    return "it has flags";
  SmallVector<std::pair<unsigned, MDNode *>> Attached;
  I.getAllMetadataOtherThanDebugLoc(Attached);
  for (unsigned Kind : make_first_range(Attached))
    if (!isCoreMetadata(KindNames[Kind]))
      return "it has LLVM's metadata";
  return checkOpcode(I, P);
}

Complaint checkGlobal(const GlobalValue &G) {
  if (const auto *F = dyn_cast<Function>(&G))
    return F->empty() || (F->getAttributes().isEmpty() && !F->isVarArg() &&
                          all_of(F->getFunctionType()->params(), isScalar))
               ? nullptr
               : "it is not a plain function";
  const auto *Variable = dyn_cast<GlobalVariable>(&G);
  if (!Variable || !Variable->hasInitializer() || G.hasSection() ||
      G.isThreadLocal() || G.isInterposable() || G.getAddressSpace() != 0)
    return "it is not a plain variable";
  return isInitialiser(*Variable->getInitializer(),
                       G.getParent()->getDataLayout())
             ? nullptr
             : "its initialiser is not made of bytes and pointers";
}

} // namespace

Error validate(const Program &P) {
  std::string Text;
  raw_string_ostream OS(Text);
  // Locations are kept for reports, and need not make valid debug information.
  bool HasBrokenLocations = false;
  if (verifyModule(*P.IR, nullptr, &HasBrokenLocations)) {
    verifyModule(*P.IR, &OS);
    return createStringError("this is not Core: " + StringRef(Text).rtrim());
  }
  SmallVector<StringRef> KindNames;
  P.IR->getMDKindNames(KindNames);
  for (const GlobalValue &G : P.IR->global_values())
    if (Complaint Cause = checkGlobal(G))
      return createStringError("'" + G.getName() + "' is not Core: " + Cause);
  for (const Function &F : *P.IR)
    for (const Instruction &I : instructions(F))
      if (Complaint Cause = checkInstruction(I, P, KindNames)) {
        OS << I;
        return createStringError("'" + StringRef(Text).trim() + "' at " +
                                 locate(I).str() + " is not Core: " + Cause);
      }
  return Error::success();
}

} // namespace hornbeam::core
