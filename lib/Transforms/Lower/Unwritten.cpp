//===- Unwritten.cpp - Values that were never written ---------------------===//

#include "Lower/Unwritten.h"
#include "Core/Objects.h"
#include "Lower/Builder.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam::lowering {

using core::Primitive;

constexpr StringLiteral QuestionName = "hornbeam.is_written";

Value *askIsWritten(IRBuilderBase &B, Value *V) {
  return B.CreateCall(
      B.GetInsertBlock()->getModule()->getOrInsertFunction(
          QuestionName, FunctionType::get(B.getInt1Ty(), /*isVarArg=*/true)),
      V);
}

namespace {

bool isQuestion(const Value &V) {
  const auto *Call = dyn_cast<CallInst>(&V);
  return Call && Call->getCalledOperand()->getName() == QuestionName;
}

/// Null unless it calls a function of the program.
CallInst *asTransfer(Value &V) {
  return isa<IntrinsicInst>(V) || core::primitiveOf(V) || isQuestion(V)
             ? nullptr
             : dyn_cast<CallInst>(&V);
}

/// Whether \p Used has passed a check just before its user.
bool isChecked(const Use &Used) {
  const auto &User = *cast<Instruction>(Used.getUser());
  return !isa<PHINode>(User) && !isQuestion(User) &&
         any_of(Used->users(), [&](const llvm::User *U) {
           const auto &Other = *cast<Instruction>(U);
           return isQuestion(Other) && Other.getParent() == User.getParent() &&
                  Other.comesBefore(&User);
         });
}

/// The values that may have unwritten bits. A function stands for its result.
class Suspects {
public:
  explicit Suspects(Module &M) {
    for (Function &F : M) {
      if (!F.empty() && F.hasAddressTaken())
        Pointees.push_back(&F);
      for (Instruction &I : instructions(F)) {
        if (CallInst *Call = asTransfer(I); Call && !Call->getCalledFunction())
          IndirectCalls.push_back(Call);
        if (core::is(I, Primitive::Arbitrary) ||
            (isa<LoadInst>(I) && !isAlwaysWritten(*I.getOperand(0))))
          add(I);
      }
    }
    while (!Pending.empty())
      spread(*Pending.pop_back_val());
  }

  bool contains(const Value &V) const { return All.contains(&V); }
  SmallVector<Function *, 1> calleesOf(CallInst &Call) const {
    if (Function *Callee = Call.getCalledFunction())
      return {Callee};
    return to_vector<1>(make_filter_range(
        Pointees, [&](auto *F) { return core::canCall(Call, *F); }));
  }

private:
  static bool isAlwaysWritten(const Value &Address) {
    const auto *Global =
        dyn_cast<GlobalVariable>(getUnderlyingObject(&Address));
    return Global && Global->isConstant();
  }

  void add(Value &V) {
    if (!V.getType()->isVoidTy() && All.insert(&V).second)
      Pending.push_back(&V);
  }

  void spread(Value &V) {
    if (auto *F = dyn_cast<Function>(&V)) {
      for (User *U : F->users())
        if (CallInst *Call = asTransfer(*U);
            Call && Call->getCalledOperand() == F)
          add(*Call);
      for (CallInst *Call : IndirectCalls)
        if (is_contained(calleesOf(*Call), F))
          add(*Call);
      return;
    }
    for (Use &U : V.uses()) {
      auto &I = *cast<Instruction>(U.getUser());
      CallInst *Call = asTransfer(I);
      if (isChecked(U) || isQuestion(I) || isa<LoadInst, AllocaInst>(I) ||
          core::is(I, Primitive::Allocate))
        continue;
      if (!Call) {
        add(isa<ReturnInst>(I) ? static_cast<Value &>(*I.getFunction()) : I);
        continue;
      }
      for (Function *Callee : calleesOf(*Call))
        if (Call->isArgOperand(&U) && U.getOperandNo() < Callee->arg_size())
          add(*Callee->getArg(U.getOperandNo()));
    }
  }

  DenseSet<const Value *> All;
  SmallVector<Value *> Pending;
  SmallVector<Function *> Pointees;
  SmallVector<CallInst *> IndirectCalls;
};

class Tracker {
public:
  explicit Tracker(core::Program &P)
      : M(*P.IR), DL(M.getDataLayout()), HasThreads(P.HasThreads), May(M) {}

  void run(Function &F) {
    SmallVector<Instruction *> Original;
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
      append_range(Original, make_pointer_range(*Block));
    Builder Entry(&F.getEntryBlock().front());
    for (Argument &Param : F.args())
      if (May.contains(Param))
        Shadows[&Param] =
            Entry.CreateLoad(maskType(Param), carrier(Param.getArgNo(), Param));
    for (Instruction *I : Original)
      if (isa<PHINode>(I) && May.contains(*I))
        Shadows[I] = Builder(I).CreatePHI(maskType(*I), I->getNumOperands());
    for (Instruction *I : Original)
      if (!isa<PHINode>(I))
        visit(*I);
    for (Instruction *I : Original)
      if (auto *Phi = dyn_cast<PHINode>(I); Phi && May.contains(*Phi))
        for (const Use &Incoming : Phi->incoming_values())
          cast<PHINode>(Shadows[Phi])
              ->addIncoming(shadow(Incoming), Phi->getIncomingBlock(Incoming));
  }

private:
  /// The position of a result among the arguments.
  static constexpr unsigned Result = ~0U;

  IntegerType *maskType(const Value &V) const {
    return IntegerType::get(M.getContext(), DL.getTypeSizeInBits(V.getType()));
  }

  GlobalVariable *carrier(unsigned Position, const Value &V) {
    GlobalVariable *&Known = Carriers[{Position, maskType(V)}];
    if (!Known) {
      Known = addVariable(M, "unwritten", DL.getTypeStoreSize(V.getType()));
      if (HasThreads)
        core::setTrait(*Known, core::Trait::ThreadLocal);
    }
    return Known;
  }

  Value *shadow(const Use &Used) const {
    Value *Known = Shadows.lookup(Used);
    return Known && !isChecked(Used) ? Known
                                     : Constant::getNullValue(maskType(*Used));
  }

  void visit(Instruction &I) {
    Builder B(&I);
    if (isQuestion(I)) {
      I.replaceAllUsesWith(B.CreateIsNull(shadow(I.getOperandUse(0))));
    } else if (isa<StoreInst>(I)) {
      Type *Stored =
          B.getIntNTy(DL.getTypeStoreSizeInBits(I.getOperand(0)->getType()));
      Value *Bits = B.CreateZExt(shadow(I.getOperandUse(0)), Stored);
      B.primitive(Primitive::MarkUnwritten, {Bits, I.getOperand(1)});
    } else if (isa<ReturnInst>(I) && May.contains(*I.getFunction())) {
      B.CreateStore(shadow(I.getOperandUse(0)),
                    carrier(Result, *I.getOperand(0)));
    } else if (CallInst *Call = asTransfer(I)) {
      visitCall(*Call, B);
    } else if (May.contains(I)) {
      Builder Next(I.getNextNode());
      Next.SetCurrentDebugLocation(I.getDebugLoc());
      Shadows[&I] = compute(I, Next);
    }
  }

  void visitCall(CallInst &Call, Builder &B) {
    SmallVector<Function *, 1> Callees = May.calleesOf(Call);
    for (const Use &Arg : Call.args())
      if (unsigned Position = Arg.getOperandNo();
          any_of(Callees, [&](Function *F) {
            return Position < F->arg_size() &&
                   May.contains(*F->getArg(Position));
          }))
        B.CreateStore(shadow(Arg), carrier(Position, *Arg));
    if (!May.contains(Call))
      return;
    // A callee that has no unwritten results says nothing.
    B.CreateStore(Constant::getNullValue(maskType(Call)),
                  carrier(Result, Call));
    Shadows[&Call] = Builder(Call.getNextNode())
                         .CreateLoad(maskType(Call), carrier(Result, Call));
  }

  static Value *either(Builder &B, Value *X, Value *Y) {
    return match(X, m_Zero()) ? Y : match(Y, m_Zero()) ? X : B.CreateOr(X, Y);
  }
  static Value *both(Builder &B, Value *X, Value *Y) {
    return match(X, m_Zero()) ? X : match(Y, m_Zero()) ? Y : B.CreateAnd(X, Y);
  }

  /// All bits if any operand in \p Operands has one.
  template <typename Range>
  Value *smear(Builder &B, const Value &V, Range &&Operands) const {
    Value *Any = B.getFalse();
    for (const Use &Operand : Operands)
      if (!isa<Function>(Operand))
        Any = either(B, Any, B.CreateIsNotNull(shadow(Operand)));
    return B.CreateSExt(Any, maskType(V));
  }

  Value *compute(Instruction &I, Builder &B) const {
    if (core::is(I, Primitive::Arbitrary))
      return Constant::getAllOnesValue(maskType(I));
    auto Of = [&](unsigned Position) {
      return shadow(I.getOperandUse(Position));
    };
    switch (I.getOpcode()) {
    case Instruction::Load:
      return B.CreateTrunc(
          B.primitive(Primitive::Unwritten, {&I, I.getOperand(0)}),
          maskType(I));
    case Instruction::Trunc:
    case Instruction::ZExt:
    case Instruction::SExt:
      return B.CreateCast(cast<CastInst>(I).getOpcode(), Of(0), I.getType());
    case Instruction::BitCast:
    case Instruction::PtrToInt:
    case Instruction::IntToPtr:
      return Of(0);
    case Instruction::Xor:
      return either(B, Of(0), Of(1));
    case Instruction::And:
    case Instruction::Or: {
      // A written bit that decides the result hides the other.
      auto LetsThrough = [&](unsigned Position) {
        Value *Bits = I.getOperand(Position);
        return either(
            B, I.getOpcode() == Instruction::Or ? B.CreateNot(Bits) : Bits,
            Of(Position));
      };
      return either(B, both(B, Of(0), LetsThrough(1)),
                    both(B, Of(1), LetsThrough(0)));
    }
    case Instruction::Shl:
    case Instruction::LShr:
    case Instruction::AShr:
      return either(B,
                    B.CreateBinOp(cast<BinaryOperator>(I).getOpcode(), Of(0),
                                  I.getOperand(1)),
                    smear(B, I, drop_begin(I.operands())));
    case Instruction::ICmp: {
      Value *Any = smear(B, I, I.operands());
      if (!cast<ICmpInst>(I).isEquality() ||
          !I.getOperand(0)->getType()->isIntegerTy())
        return Any;
      // A written bit that differs decides it.
      Value *Differences = match(I.getOperand(1), m_Zero())
                               ? I.getOperand(0)
                               : B.CreateXor(I.getOperand(0), I.getOperand(1));
      return both(B, Any,
                  B.CreateIsNull(B.CreateAnd(
                      Differences, B.CreateNot(either(B, Of(0), Of(1))))));
    }
    case Instruction::Select:
      return either(B, B.CreateSelect(I.getOperand(0), Of(1), Of(2)),
                    B.CreateSExt(Of(0), maskType(I)));
    default:
      return smear(B, I, I.operands());
    }
  }

  Module &M;
  const DataLayout &DL;
  const bool HasThreads;
  Suspects May;
  DenseMap<const Value *, Value *> Shadows;
  DenseMap<std::pair<unsigned, Type *>, GlobalVariable *> Carriers;
};

} // namespace

void trackUnwritten(core::Program &P) {
  Function *Question = P.IR->getFunction(QuestionName);
  if (!Question)
    return;
  for (Function &F : *P.IR)
    if (!F.empty())
      EliminateUnreachableBlocks(F);
  Tracker Shadows(P);
  for (Function *F : SmallVector<Function *>(make_pointer_range(*P.IR)))
    if (!F->empty())
      Shadows.run(*F);
  while (!Question->use_empty())
    cast<Instruction>(Question->user_back())->eraseFromParent();
  Question->eraseFromParent();
}

} // namespace hornbeam::lowering
