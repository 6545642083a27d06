//===- Varargs.cpp - Variadic arguments in a buffer -----------------------===//
//
// Clang has already expanded va_arg into code for the target's ABI. That code
// finds every argument if va_start says that all of them are on the stack.
//
//===----------------------------------------------------------------------===//

#include "Prepare/Calls.h"
#include "Prepare/Prepare.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam {

// The x86-64 va_list: two register offsets, the stack area, the register area.
constexpr unsigned IntegerRegisterBytes = 48, AllRegisterBytes = 176;
constexpr unsigned StackAreaOffset = 8, ListBytes64 = 24;

static bool canLower(const Function &F) {
  return F.isVarArg() && !F.isDeclaration() && all_of(F.uses(), [&](auto &U) {
           const auto *Call = dyn_cast<CallInst>(U.getUser());
           if (!Call || !Call->isCallee(&U) || Call->getCalledFunction() != &F)
             return false;
           return all_of(drop_begin(Call->args(), F.arg_size()),
                         [&](const Use &Arg) {
                           Type *Ty = Arg->getType();
                           return !Call->isByValArgument(Arg.getOperandNo()) &&
                                  (Ty->isPointerTy() || Ty->isDoubleTy() ||
                                   Ty->isIntegerTy(32) || Ty->isIntegerTy(64));
                         });
         });
}

static void passInBuffer(CallInst &Call, Function &Fixed) {
  const DataLayout &Layout = Call.getModule()->getDataLayout();
  size_t Named = Fixed.arg_size() - 1;
  SmallVector<uint64_t> Offsets{0};
  for (const Use &Arg : drop_begin(Call.args(), Named))
    Offsets.push_back(Offsets.back() +
                      alignTo(Layout.getTypeAllocSize(Arg->getType()),
                              Layout.getPointerSize()));

  BasicBlock &Entry = Call.getFunction()->getEntryBlock();
  IRBuilder<> B(&Entry, Entry.begin());
  Value *Buffer = B.CreateAlloca(ArrayType::get(B.getInt8Ty(), Offsets.back()),
                                 nullptr, "arguments");
  B.SetInsertPoint(&Call);
  for (auto [Arg, Offset] : zip(drop_begin(Call.args(), Named), Offsets))
    B.CreateStore(Arg, B.CreateConstGEP1_64(B.getInt8Ty(), Buffer, Offset));
  SmallVector<Value *> Args(Call.arg_begin(), Call.arg_begin() + Named);
  Args.push_back(Buffer);
  Call.replaceAllUsesWith(B.CreateCall(&Fixed, Args));
  Call.eraseFromParent();
}

static void startInBuffer(VAStartInst &Start, Value *Buffer, bool Is64Bit) {
  IRBuilder<> B(&Start);
  auto Field = [&](unsigned Offset) {
    return B.CreateConstGEP1_64(B.getInt8Ty(), Start.getArgList(), Offset);
  };
  if (Is64Bit) {
    B.CreateStore(B.getInt32(IntegerRegisterBytes), Field(0));
    B.CreateStore(B.getInt32(AllRegisterBytes), Field(4));
  }
  B.CreateStore(Buffer, Field(Is64Bit ? StackAreaOffset : 0));
  Start.eraseFromParent();
}

static void lower(Function &F, bool Is64Bit) {
  SmallVector<Type *> Params(F.getFunctionType()->params());
  Params.push_back(PointerType::getUnqual(F.getContext()));
  Function *Fixed =
      Function::Create(FunctionType::get(F.getReturnType(), Params, false),
                       F.getLinkage(), "", F.getParent());
  Fixed->takeName(&F);
  Fixed->copyAttributesFrom(&F);
  Fixed->setSubprogram(F.getSubprogram());
  Fixed->splice(Fixed->begin(), &F);
  for (auto [Old, New] : zip(F.args(), Fixed->args()))
    Old.replaceAllUsesWith(&New);

  for (Instruction &I : make_early_inc_range(instructions(*Fixed)))
    if (auto *Start = dyn_cast<VAStartInst>(&I))
      startInBuffer(*Start, Fixed->getArg(F.arg_size()), Is64Bit);
  for (User *Call : make_early_inc_range(F.users()))
    passInBuffer(*cast<CallInst>(Call), *Fixed);
  F.eraseFromParent();
}

/// Which register offset of an x86-64 va_list \p I loads, if any.
static std::optional<unsigned> exhaustedOffset(const Instruction &I) {
  const auto *Field =
      isa<LoadInst>(I) ? dyn_cast<GetElementPtrInst>(I.getOperand(0)) : nullptr;
  const auto *List =
      Field ? dyn_cast<StructType>(Field->getSourceElementType()) : nullptr;
  if (!List || !List->hasName() ||
      !List->getName().starts_with("struct.__va_list_tag") ||
      Field->getNumIndices() != 2 || !I.getType()->isIntegerTy(32))
    return std::nullopt;
  return cast<ConstantInt>(Field->getOperand(2))->isZero()
             ? IntegerRegisterBytes
             : AllRegisterBytes;
}

/// Rules out va_arg's path through the saved registers. It is never taken, but
/// the points-to analysis would mix the buffer with that area of bytes.
static void dropRegisterPaths(Function &F) {
  for (Instruction &I : instructions(F))
    if (std::optional<unsigned> Offset = exhaustedOffset(I))
      I.replaceAllUsesWith(ConstantInt::get(I.getType(), *Offset));
}

void prep::lowerVarargs(Module &M) {
  Triple Target(M.getTargetTriple());
  if (!Target.isX86() || Target.isOSWindows() || Target.isX32())
    return;
  for (Function &F : make_early_inc_range(M))
    if (canLower(F))
      lower(F, Target.isArch64Bit());
  for_each(M, dropRegisterPaths);
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (auto *Copy = dyn_cast<VACopyInst>(&I)) {
        IRBuilder<>(Copy).CreateMemCpy(Copy->getDest(), Align(), Copy->getSrc(),
                                       Align(),
                                       Target.isArch64Bit() ? ListBytes64 : 4);
        Copy->eraseFromParent();
      }
}

} // namespace hornbeam
