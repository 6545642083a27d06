//===- Builder.h - Writing Core ---------------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_BUILDER_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_BUILDER_H

#include "Core/Core.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/NoFolder.h"

namespace hornbeam::lowering {

/// A new variable of \p Bytes zero bytes.
llvm::GlobalVariable *addVariable(llvm::Module &M, const llvm::Twine &Name,
                                  uint64_t Bytes);

/// It folds nothing, since LLVM's folding makes poison.
class Builder : public llvm::IRBuilder<llvm::NoFolder> {
public:
  explicit Builder(llvm::BasicBlock *AtEnd) : IRBuilder(AtEnd) {}
  explicit Builder(llvm::Instruction *Before) : IRBuilder(Before) {}

  llvm::CallInst *primitive(core::Primitive Op,
                            llvm::ArrayRef<llvm::Value *> Args = {},
                            const llvm::Twine &Text = "");
  /// For the primitives that make a value from nothing.
  llvm::CallInst *choose(core::Primitive Op, llvm::Type *Ty,
                         const llvm::Twine &Text);
  llvm::CallInst *unmodelled(llvm::Type *Ty, const llvm::Twine &Construct) {
    return choose(core::Primitive::Unmodelled, Ty, Construct);
  }
  /// False in a violation, and either in a proof.
  llvm::Value *perhaps(const llvm::Twine &Construct) {
    return primitive(core::Primitive::Typically, getFalse(), Construct);
  }

  /// An integer as wide as a pointer.
  llvm::IntegerType *getWordTy();
  llvm::ConstantInt *getWord(int64_t Value);
  llvm::Value *advance(llvm::Value *Pointer, int64_t Bytes);

  // These need to be at the end of a block, and no report shows their jumps.
  llvm::BasicBlock *newBlock();
  void fork(llvm::Value *Condition, llvm::BasicBlock *Then,
            llvm::BasicBlock *Else);
  void when(llvm::Value *Condition, llvm::function_ref<void()> Then);
  using Values = llvm::SmallVector<llvm::Value *, 1>;
  Values either(llvm::Value *Condition, llvm::function_ref<Values()> Then,
                llvm::function_ref<Values()> Else);
  /// The same as when(), but anywhere in a block.
  void insertWhen(llvm::Value *Condition, llvm::function_ref<void()> Then);
  /// Ends the execution. What is written after it never runs.
  void halt();
};

} // namespace hornbeam::lowering

#endif
