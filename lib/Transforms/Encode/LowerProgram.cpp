//===- LowerProgram.cpp - Procedures, and the program's start -------------===//

#include "Encode/Lowering.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam {

ProgramLowering::ProgramLowering(PreparedProgram &P, const MemoryLayout &Layout,
                                 const Options &Opts, EncodingMode Mode)
    : DL(P.IR->getDataLayout()), Layout(Layout), E(P, Opts, Mode),
      A(Mode.Numbers == Theory::BitVector ? createBitVectors(E)
                                          : createIntegers(E)),
      Signs(Layout), Memory(Layout, Signs, *A, E) {}

Scalars ProgramLowering::variables(const Value *V, Type *Ty, StringRef Name) {
  Scalars Result;
  for (auto [I, L] : enumerate(leavesOf(Ty, DL)))
    Result.push_back(
        L.isPointer()
            ? Scalar::of(Memory.variable(Name, *Layout.addressOf(V, I).In))
            : Scalar{A->variable(Name, DL.getTypeSizeInBits(L.Ty),
                                 Signs.isSigned(V))});
  return Result;
}

Scalars ProgramLowering::arbitrary(const Value *V, Type *Ty, StringRef Name) {
  Scalars Result = variables(V, Ty, Name);
  E.havoc(targets(Result));
  return Result;
}

Terms ProgramLowering::targets(ArrayRef<Scalar> Slots) {
  Terms Result;
  for (const Scalar &Slot : Slots) {
    Result.push_back(Slot.Bits.T);
    if (Slot.Index && Slot.Index->T.isVariable())
      Result.push_back(Slot.Index->T);
  }
  return Result;
}

Terms ProgramLowering::sources(ArrayRef<Scalar> Slots,
                               ArrayRef<Scalar> Values) const {
  Terms Result;
  for (auto [Slot, Value] : zip_equal(Slots, Values)) {
    Result.push_back(A->canonical(Value.Bits, Slot.Bits.Low < 0));
    if (Slot.Index && Slot.Index->T.isVariable())
      Result.push_back(A->canonical(Value.pointer().Index, true));
  }
  return Result;
}

void ProgramLowering::name(ArrayRef<Scalar> Slots, StringRef Name) {
  if (Slots.size() != 1 || Name.empty())
    return;
  const Scalar &Slot = Slots.front();
  TermMap<std::string> &Names = E.Result.SourceNames;
  Names[Slot.Bits.T] = Slot.Index ? "object(" + Name.str() + ")" : Name.str();
  if (Slot.Index)
    Names[Slot.Index->T] = "index(" + Name.str() + ")";
}

void ProgramLowering::declare(const Function &F) {
  Interface &New = Interfaces[&F];
  New.Id = E.Code.Procedures.size();
  Procedure &Proc = E.Code.Procedures.emplace_back();
  Proc.Name = &F == E.Source.Start ? "main" : F.getName();
  for (const Argument &Param : F.args()) {
    New.Params.push_back(variables(&Param, Param.getType(), Param.getName()));
    append(Proc.Params, targets(New.Params.back()));
  }
  New.Result = variables(&F.getEntryBlock(), F.getReturnType(), "result");
  Proc.Results = targets(New.Result);

  name(New.Result, "result");
  E.Result.Parameters.insert(Proc.Params.begin(), Proc.Params.end());
  if (F.getSubprogram())
    E.Result.Points[{New.Id, Procedure::Exit}].Where = locate(F);
}

/// A callback's memory is untracked, so one call of it with arbitrary arguments
/// covers every call at any time.
void ProgramLowering::emitStart(unsigned Body) {
  E.moveTo(0, Procedure::Entry);
  Memory.Cells.initialise();
  for (const Function *Callback : Layout.callbacks()) {
    E.At = &Callback->getEntryBlock().front();
    E.when(A->arbitrary("callback", 1, false).T, [&] {
      E.approximate(Event::Kind::Unmodelled,
                    ("a call of '" + Callback->getName() +
                     "' from code that is not part of this program")
                        .str());
      unsigned Id = Interfaces.at(Callback).Id;
      Terms Params = E.Code.Procedures[Id].Params, Args = freshCopies(Params);
      E.havoc(Args);
      for (auto [Param, Arg] : zip_equal(Params, Args))
        if (auto It = E.Code.Ranges.find(Param); It != E.Code.Ranges.end())
          E.constrain(substitute(It->second, Param, Arg));
      E.call(Id, Args, freshCopies(E.Code.Procedures[Id].Results));
      E.moveTo(E.newBlock()); // That execution ends here.
    });
  }
  E.jump(Body);
}

Encoding ProgramLowering::run() {
  for (const Function *F : Layout.functions())
    declare(*F);
  unsigned StartBody = 0;
  for (const Function *F : Layout.functions()) {
    unsigned Body = FunctionLowering(*F, *this).run();
    if (F == E.Source.Start) {
      StartBody = Body;
      continue;
    }
    E.moveTo(Procedure::Entry);
    E.jump(Body);
  }
  emitStart(StartBody); // Last, when all of memory has its variables.
  static_cast<ProgramClauses &>(E.Result) = toClauses(E.Code);
  E.Result.Ranges = std::move(E.Code.Ranges);
  return std::move(E.Result);
}

Encoding encode(PreparedProgram &P, const MemoryLayout &Layout,
                const Options &Opts, EncodingMode Mode) {
  return ProgramLowering(P, Layout, Opts, Mode).run();
}

std::optional<ClauseId> Encoding::queryFor(GoalKey Key) const {
  auto It = Goals.find(Key);
  return It == Goals.end() ? std::nullopt : Queries[It->second];
}

static bool isSupported(Type *Ty) {
  if (Ty->isAggregateType())
    return all_of(Ty->subtypes(), isSupported);
  return !isa<ScalableVectorType, TargetExtType>(Ty) &&
         !(Ty->isPtrOrPtrVectorTy() &&
           (Ty->isVectorTy() || Ty->getPointerAddressSpace() != 0));
}

void requireSupported(const Module &M) {
  if (M.getDataLayout().isBigEndian())
    throw GiveUp("big-endian targets are not supported");
  for (const Function &F : M)
    for (const Instruction &I : instructions(F)) {
      auto Fail = [&](const char *Construct) {
        throw GiveUp(Construct + (" at " + locate(I).str()) +
                     " is not supported");
      };
      if (isa<InvokeInst>(I) || I.isEHPad())
        Fail("exception handling");
      if (!isSupported(I.getType()) || !all_of(I.operands(), [](const Use &U) {
            return isSupported(U->getType());
          }))
        Fail("the vector or address space");
    }
}

} // namespace hornbeam
