//===- Varargs.cpp - Variadic arguments in a buffer -----------------------===//
//
// Clang has already expanded va_arg into code for the target's ABI. On x86,
// that code finds nearly every argument if va_start says that all are on the
// stack. A value that is aligned there but not in registers, such as an
// `__int128`, needs the ABI's area of saved registers too, at the start of the
// buffer.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

// The x86-64 va_list: two register offsets, the stack area, the register area.
constexpr unsigned IntegerRegisterBytes = 48, AllRegisterBytes = 176;
constexpr unsigned StackAreaOffset = 8, RegisterAreaOffset = 16, ListBytes = 24;
constexpr unsigned VectorRegisterBytes = 16;

bool isKnownTarget(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.isX86() && !Target.isOSWindows() && !Target.isX32();
}

/// Where the next argument of each class goes.
struct Cursor {
  uint64_t Integer = IntegerRegisterBytes, Vector = AllRegisterBytes, Stack = 0;

  explicit Cursor(bool HasRegisters) {
    if (!HasRegisters)
      return;
    Integer = 0;
    Vector = IntegerRegisterBytes;
    Stack = AllRegisterBytes;
  }

  /// Nothing if the argument is passed in memory.
  std::optional<uint64_t> takeRegisters(Type *Ty, const DataLayout &DL) {
    uint64_t Size = DL.getTypeAllocSize(Ty);
    if (Ty->isIntOrPtrTy() && Integer + Size <= IntegerRegisterBytes)
      return std::exchange(Integer, Integer + alignTo(Size, 8));
    if (!Ty->isIntOrPtrTy() && !Ty->isX86_FP80Ty() &&
        Size <= VectorRegisterBytes && Vector < AllRegisterBytes)
      return std::exchange(Vector, Vector + VectorRegisterBytes);
    return std::nullopt;
  }
};

} // namespace

bool alignsVariadicArguments(const Module &M) {
  return M.getDataLayout().getPointerSize() == 8 &&
         any_of(M, [](const Function &F) {
           return F.getIntrinsicID() == Intrinsic::ptrmask;
         });
}

Value *FunctionTranslation::packArguments(const CallBase &Call,
                                          unsigned Named) {
  Align Slot(DL.getPointerSize()), Widest(VectorRegisterBytes);
  Cursor Next(Shared.NeedsRegisterArea);
  SmallVector<uint64_t> Offsets;
  for (auto [Position, Arg] : enumerate(Call.args())) {
    Type *Whole = Call.getParamByValType(Position);
    Type *Ty = Whole ? Whole : Arg->getType();
    auto InRegisters = Whole ? std::nullopt : Next.takeRegisters(Ty, DL);
    if (Position < Named)
      continue;
    // i386 aligns nothing but vectors beyond four bytes.
    Align Own = Whole ? Call.getParamAlign(Position).valueOrOne()
                : Slot == 8 || Ty->isVectorTy() ? DL.getABITypeAlign(Ty)
                                                : Slot;
    Widest = std::max(Widest, Own);
    Offsets.push_back(InRegisters.value_or(alignTo(Next.Stack, Own)));
    if (!InRegisters)
      Next.Stack = Offsets.back() + alignTo(DL.getTypeAllocSize(Ty), Slot);
  }

  Value *Buffer = temporary(Next.Stack, Widest, "arguments");
  for (auto [Position, Offset] : zip(seq(Named, Call.arg_size()), Offsets)) {
    const Value *Arg = Call.getArgOperand(Position);
    Value *Place = B.advance(Buffer, Offset);
    if (Type *Whole = Call.getParamByValType(Position)) {
      Value *Bytes = B.getWord(DL.getTypeAllocSize(Whole));
      requireAccess(scalar(Arg), Bytes, /*Writes=*/false);
      B.primitive(Primitive::Copy, {Place, scalar(Arg), Bytes});
    } else {
      store(Place, Arg->getType(), value(Arg));
    }
  }
  return Buffer;
}

/// For va_start and va_copy. False if the ABI is not known.
bool FunctionTranslation::translateVarargs(const CallBase &Call) {
  bool Starts = isa<VAStartInst>(Call);
  Value *Buffer = Starts ? To.getArg(To.arg_size() - 1) : nullptr;
  if (!isKnownTarget(*From.getParent()) ||
      From.getCallingConv() != CallingConv::C) {
    if (Starts)
      B.primitive(Primitive::Escape, Buffer);
    return false;
  }
  bool Is64Bit = DL.getPointerSize() == 8;
  Value *List = scalar(Call.getArgOperand(0));
  Value *Bytes = B.getWord(Is64Bit ? ListBytes : DL.getPointerSize());
  if (!Starts) {
    B.primitive(Primitive::Copy, {List, scalar(Call.getArgOperand(1)), Bytes});
    return true;
  }
  if (!Is64Bit) {
    B.CreateStore(Buffer, List);
    return true;
  }
  Cursor Next(Shared.NeedsRegisterArea);
  for (const Argument &Param : From.args())
    if (!Param.hasByValAttr())
      Next.takeRegisters(Param.getType(), DL);
  B.CreateStore(B.getInt32(Next.Integer), List);
  B.CreateStore(B.getInt32(Next.Vector), B.advance(List, 4));
  B.CreateStore(B.advance(Buffer, Next.Stack),
                B.advance(List, StackAreaOffset));
  if (Shared.NeedsRegisterArea)
    B.CreateStore(Buffer, B.advance(List, RegisterAreaOffset));
  return true;
}

/// What \p I loads, if that is a register offset of a va_list without
/// registers. Folding it keeps the points-to analysis off a path that is never
/// taken.
std::optional<unsigned>
FunctionTranslation::exhaustedOffset(const LoadInst &I) const {
  const auto *Field = dyn_cast<GetElementPtrInst>(I.getPointerOperand());
  const auto *List =
      Field ? dyn_cast<StructType>(Field->getSourceElementType()) : nullptr;
  if (Shared.NeedsRegisterArea || !Opts.WholeProgram || Shared.P.HasEntries ||
      !List || !List->hasName() ||
      !List->getName().starts_with("struct.__va_list_tag") ||
      Field->getNumIndices() != 2 || !I.getType()->isIntegerTy(32) ||
      !isKnownTarget(*From.getParent()))
    return std::nullopt;
  return cast<ConstantInt>(Field->getOperand(2))->isZero()
             ? IntegerRegisterBytes
             : AllRegisterBytes;
}

} // namespace hornbeam::lowering
