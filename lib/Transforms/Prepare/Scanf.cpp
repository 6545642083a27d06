//===- Scanf.cpp - scanf with a constant format ---------------------------===//
//
// The first input is the number of conversions that succeed, or EOF, and each
// of those takes one more. The replay harness reads them in the same order.
//
//===----------------------------------------------------------------------===//

#include "Prepare/Calls.h"
#include "Prepare/Prepare.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace hornbeam {

/// The width in bits of each target; nothing unless all are integers or chars.
static std::optional<SmallVector<unsigned>> targetWidths(StringRef Format,
                                                         unsigned LongBits) {
  SmallVector<unsigned> Widths;
  while ((Format = Format.drop_until([](char C) {
           return C == '%';
         })).consume_front("%")) {
    if (Format.consume_front("%"))
      continue;
    if (Format.consume_front("c")) {
      Widths.push_back(8);
      continue;
    }
    Widths.push_back(Format.consume_front("hh")   ? 8
                     : Format.consume_front("h")  ? 16
                     : Format.consume_front("ll") ? 64
                     : Format.consume_front("l") || Format.consume_front("z")
                         ? LongBits
                         : 32);
    if (Format.empty() || !StringRef("diuxXo").contains(Format.front()))
      return std::nullopt;
  }
  return Widths;
}

static void lower(CallInst &Call, unsigned FormatAt) {
  Module &M = *Call.getModule();
  StringRef Format;
  if (Call.arg_size() <= FormatAt || !Call.getType()->isIntegerTy(32) ||
      !all_of(Call.args(),
              [](auto &A) { return A->getType()->isPointerTy(); }) ||
      !getConstantStringInfo(Call.getArgOperand(FormatAt), Format))
    return;
  auto Widths = targetWidths(Format, M.getDataLayout().getPointerSizeInBits());
  if (!Widths || Widths->size() != Call.arg_size() - FormatAt - 1)
    return;

  IRBuilder<> B(&Call);
  auto Input = [&](unsigned Width) {
    return B.CreateCall(M.getOrInsertFunction(
        (marker::LibraryInput + "scanf" + Twine(Width)).str(),
        B.getIntNTy(Width)));
  };
  Value *Count = B.CreateCall(M.getOrInsertFunction(
      (marker::LibraryInput + "scanf_result").str(), B.getInt32Ty()));
  Value *InRange =
      B.CreateAnd(B.CreateICmpSGE(Count, B.getInt32(~0U)),
                  B.CreateICmpSLE(Count, B.getInt32(Widths->size())));
  B.CreateCall(
      M.getOrInsertFunction(marker::Assume, B.getVoidTy(), B.getInt32Ty()),
      B.CreateZExt(InRange, B.getInt32Ty()));
  for (auto [Position, Width] : enumerate(*Widths)) {
    B.SetInsertPoint(&Call);
    B.SetInsertPoint(
        SplitBlockAndInsertIfThen(B.CreateICmpSGT(Count, B.getInt32(Position)),
                                  Call.getIterator(), false));
    B.SetCurrentDebugLocation(Call.getDebugLoc());
    B.CreateStore(Input(Width), Call.getArgOperand(FormatAt + 1 + Position));
  }
  Call.replaceAllUsesWith(Count);
  Call.eraseFromParent();
}

void prep::lowerScanf(Module &M) {
  for (Function *F : SmallVector<Function *>(make_pointer_range(M))) {
    StringRef Name = F->getName();
    if (!Name.consume_front("__isoc99_"))
      Name.consume_front("__isoc23_");
    if (!F->isDeclaration() || (Name != "scanf" && Name != "fscanf"))
      continue;
    for (User *U : SmallVector<User *>(F->users()))
      if (auto *Call = dyn_cast<CallInst>(U); Call && calleeOf(*Call) == F)
        lower(*Call, Name == "scanf" ? 0 : 1);
  }
}

} // namespace hornbeam
