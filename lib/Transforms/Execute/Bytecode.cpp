//===- Bytecode.cpp - Core in a form that runs fast -----------------------===//

#include "Execute/Bytecode.h"
#include "Core/Objects.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam::execute {
namespace {

using core::Primitive;
using Code = Op::Code;

/// The operation for an instruction on at most 64 bits, if it has one.
std::optional<Code> narrowCode(const Instruction &I) {
  static const std::map<unsigned, Code> ByOpcode{
      {Instruction::Add, Code::Add},
      {Instruction::Sub, Code::Sub},
      {Instruction::Mul, Code::Mul},
      {Instruction::UDiv, Code::UDiv},
      {Instruction::SDiv, Code::SDiv},
      {Instruction::URem, Code::URem},
      {Instruction::SRem, Code::SRem},
      {Instruction::Shl, Code::Shl},
      {Instruction::LShr, Code::LShr},
      {Instruction::AShr, Code::AShr},
      {Instruction::And, Code::And},
      {Instruction::Or, Code::Or},
      {Instruction::Xor, Code::Xor},
      {Instruction::Trunc, Code::Mask},
      {Instruction::ZExt, Code::Mask},
      {Instruction::SExt, Code::SExt},
      {Instruction::Select, Code::Select},
      {Instruction::GetElementPtr, Code::Advance},
      {Instruction::Load, Code::Load},
      {Instruction::Store, Code::Store}};
  static const std::map<CmpInst::Predicate, Code> ByPredicate{
      {CmpInst::ICMP_EQ, Code::Eq},   {CmpInst::ICMP_NE, Code::Ne},
      {CmpInst::ICMP_ULT, Code::Ult}, {CmpInst::ICMP_ULE, Code::Ule},
      {CmpInst::ICMP_UGT, Code::Ugt}, {CmpInst::ICMP_UGE, Code::Uge},
      {CmpInst::ICMP_SLT, Code::Slt}, {CmpInst::ICMP_SLE, Code::Sle},
      {CmpInst::ICMP_SGT, Code::Sgt}, {CmpInst::ICMP_SGE, Code::Sge}};
  static const std::map<Primitive, Code> ByPrimitive{
      {Primitive::SignedAddFits, Code::AddFits},
      {Primitive::SignedSubFits, Code::SubFits},
      {Primitive::SignedMulFits, Code::MulFits},
      {Primitive::IsNull, Code::IsNull},
      {Primitive::IsLive, Code::IsLive},
      {Primitive::InBounds, Code::InBounds},
      {Primitive::IsWritable, Code::IsWritable}};
  auto Find = [](const auto &Table, auto Key) {
    auto It = Table.find(Key);
    return It == Table.end() ? std::nullopt : std::optional(It->second);
  };
  if (const auto *Test = dyn_cast<ICmpInst>(&I))
    return ByPredicate.at(Test->getPredicate());
  if (std::optional<Primitive> Which = core::primitiveOf(I))
    return Find(ByPrimitive, *Which);
  Type *Ty = I.getOperand(0)->getType();
  if ((Ty->isFloatTy() || Ty->isDoubleTy()) &&
      isa<BinaryOperator, FCmpInst>(I) && I.getOpcode() != Instruction::FRem)
    return isa<FCmpInst>(I) ? Code::FloatCompare : Code::FloatBinary;
  return Find(ByOpcode, I.getOpcode());
}

/// The requirements of one access, which stand in a row before it.
struct Requirements {
  const Value *Pointer = nullptr;
  uint64_t Bytes = 0;
  bool Writes = false;
  /// How many instructions ask and require.
  unsigned Length = 0;
};

Requirements requirementsFrom(const Instruction &First) {
  using core::Primitive;
  auto OnlyUserIfNext = [](const Instruction *I) {
    return I && I->hasOneUse() && I->user_back() == I->getNextNode()
               ? I->getNextNode()
               : nullptr;
  };
  Requirements Found;
  for (const Instruction *Question = &First;;) {
    std::optional<Primitive> Asks = core::primitiveOf(*Question);
    bool IsNullTest = Asks == Primitive::IsNull;
    if (!IsNullTest && Asks != Primitive::IsLive &&
        Asks != Primitive::InBounds && Asks != Primitive::IsWritable)
      return Found;
    const Instruction *User = OnlyUserIfNext(Question);
    if (IsNullTest)
      User = User && match(User, m_Not(m_Specific(Question)))
                 ? OnlyUserIfNext(User)
                 : nullptr;
    if (!User ||
        !(core::is(*User, Primitive::Check) ||
          core::is(*User, Primitive::Assume)) ||
        (Found.Pointer && Found.Pointer != Question->getOperand(0)))
      return Found;
    if (Asks == Primitive::InBounds) {
      const auto *Bytes = dyn_cast<ConstantInt>(Question->getOperand(1));
      if (!Bytes)
        return Found;
      Found.Bytes = std::max(Found.Bytes, Bytes->getZExtValue());
    }
    Found.Pointer = Question->getOperand(0);
    Found.Writes |= Asks == Primitive::IsWritable;
    Found.Length += 2 + IsNullTest;
    Question = User->getNextNode();
  }
}

class Compiler {
public:
  Compiler(const Function &F, Image &Program, Routine &R)
      : F(F), Program(Program), R(R) {}

  void run() {
    for (const Argument &Param : F.args())
      R.Registers[&Param] = reserve(Param);
    R.ParameterCount = R.RegisterCount;
    for (const Instruction &I : instructions(F))
      if (!I.getType()->isVoidTy())
        R.Registers[&I] = reserve(I);

    DenseMap<const BasicBlock *, std::pair<uint32_t, uint32_t>> Extents;
    for (const BasicBlock &Block : F) {
      uint32_t Start = R.Ops.size();
      size_t CoveredUntil = 0;
      for (const Instruction &I :
           make_range(Block.getFirstNonPHIIt(), Block.end())) {
        if (R.Ops.size() >= CoveredUntil)
          CoveredUntil = addShortcut(I);
        R.Ops.push_back(compile(I));
      }
      Extents[&Block] = {Start, R.Ops.size() - Start};
    }
    for (Routine::Edge &Edge : R.Edges)
      std::tie(Edge.Target, Edge.Cost) = Extents[Edge.To];
    R.EntryCost = Extents[&F.getEntryBlock()].second;
  }

private:
  unsigned countRegisters(const Value &V) const {
    return divideCeil(Program.widthOf(V), 64);
  }
  Operand reserve(const Value &V) {
    return std::exchange(R.RegisterCount, R.RegisterCount + countRegisters(V));
  }

  /// Returns the position after the operations that the shortcut skips.
  size_t addShortcut(const Instruction &First) {
    Requirements Row = requirementsFrom(First);
    if (Row.Length == 0)
      return 0;
    Op New{Code::SkipIfValid, 0, std::nullopt, 0};
    New.Source = &First;
    New.A = Program.operand(*Row.Pointer, R);
    New.B = Row.Length;
    New.C = Row.Writes;
    New.Extra = Row.Bytes;
    R.Ops.push_back(New);
    return R.Ops.size() + Row.Length;
  }

  uint64_t addEdge(const BasicBlock &From, const BasicBlock &To) {
    Routine::Edge New{&To, 0, 0, {}};
    // A phi that another one reads gets its value last.
    std::vector<std::pair<Operand, Operand>> Late;
    for (const PHINode &Phi : To.phis()) {
      const Value &Incoming = *Phi.getIncomingValueForBlock(&From);
      bool IsRead = any_of(Phi.users(), [&](const User *U) {
        return isa<PHINode>(U) && cast<PHINode>(U)->getParent() == &To;
      });
      Operand Own = R.Registers[&Phi], First = IsRead ? reserve(Phi) : Own;
      for (unsigned Word = 0; Word < countRegisters(Phi); ++Word) {
        New.Moves.emplace_back(First + Word,
                               Program.operand(Incoming, R) + Word);
        if (IsRead)
          Late.emplace_back(Own + Word, First + Word);
      }
    }
    append_range(New.Moves, Late);
    R.Edges.push_back(std::move(New));
    return R.Edges.size() - 1;
  }

  void compileTerminator(const Instruction &I, Op &New) {
    if (isa<ReturnInst>(I)) {
      New.What = Code::Return;
      New.C = I.getNumOperands() > 0 ? countRegisters(*I.getOperand(0)) : 0;
    } else if (I.getNumSuccessors() > 0) {
      New.What = isa<SwitchInst>(I)          ? Code::Switch
                 : I.getNumSuccessors() == 1 ? Code::Jump
                                             : Code::Branch;
      New.Extra = R.Edges.size();
      for (const BasicBlock *To : successors(&I))
        addEdge(*I.getParent(), *To);
    }
  }

  void compileCall(const CallInst &Call, Op &New) {
    New.What = Code::Call;
    New.A = Program.operand(*Call.getCalledOperand(), R);
    New.C = Call.use_empty() ? 0 : countRegisters(Call);
    New.Extra = R.Calls.size();
    Routine::Call &Site = R.Calls.emplace_back();
    for (const Value *Arg : Call.args())
      for (unsigned Word = 0; Word < countRegisters(*Arg); ++Word)
        Site.Arguments.push_back(Program.operand(*Arg, R) + Word);
  }

  Op compile(const Instruction &I) {
    Op New{Code::Other, 0, core::primitiveOf(I), R.Registers.lookup(&I)};
    New.Source = &I;
    const auto *Call = dyn_cast<CallInst>(&I);
    if (Call && !New.Primitive && !isa<IntrinsicInst>(I)) {
      compileCall(*Call, New);
      return New;
    }
    bool IsNarrow = I.getType()->isVoidTy() || Program.widthOf(I) <= 64;
    std::array<Operand *, 3> Places{&New.A, &New.B, &New.C};
    for (auto [Place, V] : zip(Places, Call ? Call->args() : I.operands()))
      if (!isa<BasicBlock>(V)) {
        *Place = Program.operand(*V, R);
        IsNarrow &= Program.widthOf(*V) <= 64;
      }
    if (I.isTerminator()) {
      compileTerminator(I, New);
      return New;
    }
    if (New.Primitive && *New.Primitive <= Primitive::Constrain) {
      New.What = Code::Require;
      New.A = New.Primitive == Primitive::Check ? New.B : New.A;
      return New;
    }

    if (New.Primitive == Primitive::Yield ||
        New.Primitive == Primitive::Retire) {
      New.What = Code::EndStep;
      return New;
    }

    bool Computes =
        New.Primitive
            ? core::fitTestOf(*New.Primitive).has_value()
            : !isa<LoadInst, StoreInst, AllocaInst, PtrToIntInst, IntToPtrInst>(
                  I);
    std::optional<Code> Fast = IsNarrow ? narrowCode(I) : std::nullopt;
    New.What = Fast.value_or(Computes ? Code::Compute : Code::Other);
    if (Fast)
      addDetails(I, New);
    if (New.What == Code::Other || New.What == Code::Load)
      New.Extra = Program.Counted++;
    return New;
  }

  void addDetails(const Instruction &I, Op &New) const {
    const Value &Data =
        *(isa<LoadInst>(I) ? static_cast<const Value *>(&I) : I.getOperand(0));
    New.Width = Program.widthOf(Data);
    if (isa<CastInst>(I))
      New.B = New.A;
    if (isa<LoadInst, StoreInst>(I))
      New.C = Program.DL.getTypeStoreSize(Data.getType());
    else if (const auto *Gep = dyn_cast<GetElementPtrInst>(&I))
      New.Extra = core::Displacement(*Gep).Scale;
    else if (const auto *Test = dyn_cast<FCmpInst>(&I))
      New.Extra = Test->getPredicate();
    else
      New.Extra = New.What == Code::FloatBinary ? I.getOpcode()
                                                : maxUIntN(Program.widthOf(I));
  }

  const Function &F;
  Image &Program;
  Routine &R;
};

} // namespace

static bool
forEachGlobal(const Module &M, Heap &Memory,
              function_ref<void(const GlobalObject &, Slot)> Visit) {
  return all_of(M.global_objects(), [&](const GlobalObject &G) {
    if (G.isDeclaration())
      return true;
    std::optional<Slot> New =
        Memory.add(*core::sizeOf(G), core::alignmentOf(G), &G);
    if (New)
      Visit(G, *New);
    return New.has_value();
  });
}

Image::Image(const core::Program &P, EventTable &Events)
    : P(P), DL(P.IR->getDataLayout()), Events(Events),
      HasMarks(core::hasMarks(P)) {
  Heap Trial(DL.getPointerSizeInBits());
  forEachGlobal(*P.IR, Trial, [&](const GlobalObject &G, Slot Pointer) {
    Globals[&G] = Pointer;
    if (P.HasThreads && core::hasTrait(G, core::Trait::ThreadLocal))
      ThreadLocals.push_back(Pointer.Origin);
  });
}

bool Image::addGlobals(Heap &Memory) const {
  return forEachGlobal(*P.IR, Memory, [&](const GlobalObject &G, Slot Pointer) {
    Memory[Pointer.Origin].IsReadOnly = core::isReadOnly(G);
  });
}

Routine &Image::routine(const Function &F) {
  auto [Entry, IsNew] = Routines.try_emplace(&F);
  if (IsNew)
    Compiler(F, *this, Entry->second).run();
  return Entry->second;
}

Operand Image::operand(const Value &V, const Routine &In) {
  if (!isa<Constant>(V))
    return In.Registers.lookup(&V);
  auto [Entry, IsNew] =
      ConstantAt.try_emplace(&V, IsConstant | Constants.size());
  if (!IsNew)
    return Entry->second;
  if (const auto *Global = dyn_cast<GlobalObject>(&V)) {
    Constants.push_back(pointerTo(*Global));
    return Entry->second;
  }
  APInt Bits = isa<ConstantInt>(V) ? cast<ConstantInt>(V).getValue()
               : isa<ConstantFP>(V)
                   ? cast<ConstantFP>(V).getValueAPF().bitcastToAPInt()
                   : APInt();
  for (uint64_t Word : ArrayRef(Bits.getRawData(), Bits.getNumWords()))
    Constants.push_back({Word, 0, {}});
  return Entry->second;
}

} // namespace hornbeam::execute
