//===- LowerProgram.cpp - Procedures, and the program's start -------------===//

#include "Encode/Lowering.h"
#include "Encode/Threads/Steps.h"
#include "Encode/Threads/Views.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam {

ProgramLowering::ProgramLowering(const core::Program &P,
                                 const MemoryLayout &Layout, EventTable &Events,
                                 const Options &Opts, EncodingMode Mode)
    : DL(P.IR->getDataLayout()), Layout(Layout), Events(Events),
      E(P, Opts, std::move(Mode)),
      A(E.Mode.Numbers == Theory::BitVector ? createBitVectors(E)
                                            : createIntegers(E)),
      Signs(Layout), Memory(Layout, Signs, *A, E),
      Blocks(Layout, Memory, *A, E) {}

Scalar ProgramLowering::variable(const Value *V, Type *Ty, StringRef Name) {
  if (Ty->isPointerTy())
    return Scalar::of(Memory.variable(Name, *Layout.addressOf(V).In));
  return {A->variable(Name, DL.getTypeSizeInBits(Ty), Signs.isSigned(V))};
}

Scalar ProgramLowering::fromOutside(const Value &V, StringRef Name) {
  if (V.getType()->isPointerTy())
    return Scalar::of(Memory.anyOutside());
  return {A->arbitrary(Name, DL.getTypeSizeInBits(V.getType()),
                       Signs.isSigned(&V))};
}

Terms ProgramLowering::targets(const Scalar &Slot) {
  if (Slot.Index && Slot.Index->T.isVariable())
    return {Slot.Bits.T, Slot.Index->T};
  return {Slot.Bits.T};
}

Terms ProgramLowering::sources(const Scalar &Slot, const Scalar &Value) const {
  Terms Result{A->canonical(Value.Bits, Slot.Bits.Low < 0)};
  if (Slot.Index && Slot.Index->T.isVariable())
    Result.push_back(A->canonical(Value.pointer().Index, true));
  return Result;
}

void ProgramLowering::name(const Scalar &Slot, StringRef Name) {
  if (Name.empty())
    return;
  TermMap<std::string> &Names = E.Result.SourceNames;
  Names[Slot.Bits.T] = Slot.Index ? "object(" + Name.str() + ")" : Name.str();
  if (Slot.Index)
    Names[Slot.Index->T] = "index(" + Name.str() + ")";
}

void ProgramLowering::declare(const Function &F) {
  Interface &New = Interfaces[&F];
  New.Id = E.Code.Procedures.size();
  Procedure &Proc = E.Code.Procedures.emplace_back();
  Proc.Name = &F == E.Source.Start ? "main" : F.getName().split('.').first;
  for (const Argument &Param : F.args()) {
    New.Params.push_back(variable(&Param, Param.getType(), Param.getName()));
    append(Proc.Params, targets(New.Params.back()));
  }
  if (!F.getReturnType()->isVoidTy()) {
    New.Result = variable(&F.getEntryBlock(), F.getReturnType(), "result");
    Proc.Results = targets(*New.Result);
    name(*New.Result, "result");
  }
  E.Result.Parameters.insert(Proc.Params.begin(), Proc.Params.end());
  if (sourceOf(F))
    E.Result.Points[{New.Id, Procedure::Exit}].Where = locate(F);
}

/// A callback's memory is untracked, so one call of it with arbitrary arguments
/// covers every call at any time.
void ProgramLowering::emitStart(unsigned Body) {
  E.moveTo(0, Procedure::Entry);
  unsigned Initialised = E.newBlock();
  E.moveTo(Initialised);
  E.At = &E.Source.Start->getEntryBlock().front();
  Memory.storeInitialAddresses();
  for (const Function *Callback : Layout.callbacks()) {
    E.At = &Callback->getEntryBlock().front();
    E.when(A->arbitrary("callback", 1, false).T, [&] {
      E.approximate(Event::Kind::Unmodelled,
                    "a call of '" + locate(*Callback).Function +
                        "' from code that is not part of this program");
      const Interface &Target = Interfaces.at(Callback);
      Terms Args;
      for (auto [Param, Slot] : zip_equal(Callback->args(), Target.Params))
        append(Args, sources(Slot, fromOutside(Param, Param.getName())));
      E.call(Target.Id, Args,
             freshCopies(E.Code.Procedures[Target.Id].Results));
      E.moveTo(E.newBlock()); // That execution ends here.
    });
  }
  E.jump(Body);

  // Last, when all of memory has its variables.
  E.moveTo(Procedure::Entry);
  Memory.Cells.initialise();
  E.jump(Initialised);
}

void ProgramLowering::run() {
  for (const Function *F : Layout.functions())
    declare(*F);
  if (E.Source.HasThreads)
    declareThreads();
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
  emitStart(StartBody);
  if (E.Source.HasThreads)
    cutIntoSteps(E.Code, [&](int Value) { return position(Value); });
}

Encoding encode(const core::Program &P, const MemoryLayout &Layout,
                EventTable &Events, const Options &Opts, EncodingMode Mode) {
  TimeTraceScope Timer("Encode");
  ProgramLowering Whole(P, Layout, Events, Opts, std::move(Mode));
  Whole.run();
  TimeTraceScope Inner("Make clauses");
  Emitter &E = Whole.E;
  static_cast<ProgramClauses &>(E.Result) = toClauses(E.Code);
  if (P.HasThreads)
    E.Result.DerivesExecutions = addViews(
        E.Code, E.Mode.Threads,
        [&](int Value) { return Whole.position(Value); }, E.Result);
  E.Result.Ranges = std::move(E.Code.Ranges);
  return std::move(E.Result);
}

std::optional<ClauseId> Encoding::queryFor(GoalKey Key) const {
  auto It = Goals.find(Key);
  return It == Goals.end() ? std::nullopt : Queries[It->second];
}

} // namespace hornbeam
