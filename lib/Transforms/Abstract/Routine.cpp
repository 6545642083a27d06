//===- Routine.cpp - Segments, liveness and registers ---------------------===//

#include "Abstract/Routine.h"
#include "Abstract/Domains/Floats.h"
#include "Abstract/Rereads.h"
#include "Core/LoopOrder.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/IntrinsicInst.h"
#include <set>

using namespace llvm;

namespace hornbeam::abstract {

using core::Primitive;

namespace {

bool isCallOfCode(const Value &V) {
  return isa<CallInst>(V) && !isa<IntrinsicInst>(V) && !core::primitiveOf(V);
}

/// Whether this use of a value decides a branch by a constant, or hands it to
/// something that may.
bool isTest(const Use &U, unsigned Depth = 0) {
  constexpr unsigned MaxDepth = 3;
  const User *Next = U.getUser();
  if (isa<BranchInst, SwitchInst, ReturnInst>(Next) ||
      core::is(*Next, Primitive::IsNull))
    return true;
  if (isa<ICmpInst>(Next))
    return isa<Constant>(Next->getOperand(!U.getOperandNo()));
  bool PassesOn = isa<PHINode, ZExtInst, SExtInst, TruncInst>(Next) ||
                  Next->getType()->isIntegerTy(1);
  return PassesOn && Depth < MaxDepth &&
         any_of(
             Next->uses(),
             [&](const Use &Each) { return isTest(Each, Depth + 1); });
}

bool mayFill(const Value *Address) {
  while (const auto *Gep = dyn_cast<GetElementPtrInst>(Address)) {
    if (!Gep->hasAllConstantIndices())
      return true;
    Address = Gep->getPointerOperand();
  }
  return isa<PHINode>(Address);
}

class Compiler {
public:
  Compiler(const Function &F, Objects &Table, Routine &Out)
      : F(F), Table(Table), Out(Out), Earlier(findRereads(F)) {
    for (auto [Later, First] : Earlier)
      Repeats[First].push_back(Later);
  }

  void run() {
    CycleInfo Loops;
    Loops.compute(const_cast<Function &>(F));
    addParts(core::orderParts(F, Loops));
    Predecessors.resize(Out.Segments.size());
    LiveIn.resize(Out.Segments.size());
    TestedIn.resize(Out.Segments.size());
    for (unsigned At : seq<unsigned>(Out.Segments.size()))
      addEdges(At);
    for (const Argument &Param : F.args())
      findLiveRange(Param);
    for (const Segment &Each : Out.Segments)
      for (const Instruction *I : definitionsOf(Each))
        findLiveRange(*I);

    for (const Argument &Param : F.args())
      Out.Parameters.push_back(assign(Param));
    // A value then has its register before any use of it is met.
    for (const BasicBlock *Block :
         ReversePostOrderTraversal<const Function *>(&F))
      for (unsigned At :
           seq_inclusive(Homes[&Block->front()], Homes[&Block->back()]))
        assignRegisters(At);
    for (unsigned At : seq<unsigned>(Out.Segments.size()))
      finishEdges(At);
  }

private:
  void addParts(ArrayRef<core::Part> Parts) {
    for (const core::Part &Each : Parts) {
      size_t First = Out.Segments.size();
      if (Each.Body.empty()) {
        addBlock(*Each.Head);
        continue;
      }
      addParts(Each.Body);
      Out.Segments[First].LoopEnd = Out.Segments.size();
    }
  }

  void addBlock(const BasicBlock &Block) {
    std::set<std::tuple<unsigned, const Value *, const Value *>> Fitting;
    Out.Segments.emplace_back();
    for (const Instruction &I : Block) {
      Homes[&I] = Out.Segments.size() - 1;
      if (isa<PHINode>(I))
        continue;
      Step &New = Out.Segments.back().Steps.emplace_back(
          Step{&I, core::primitiveOf(I)});
      if (const auto *Local = dyn_cast<AllocaInst>(&I))
        Out.Locals.push_back(Local);
      if (isa<StoreInst>(I) || New.Primitive == Primitive::MarkUnwritten)
        New.MayFill = mayFill(I.getOperand(1));
      New.FitsSigned =
          I.isBinaryOp() &&
          Fitting.contains({I.getOpcode(), I.getOperand(0), I.getOperand(1)});
      if (New.Primitive == Primitive::Check ||
          New.Primitive == Primitive::Assume)
        if (const auto *Test =
                dyn_cast<CallInst>(cast<CallInst>(I).args().end()[-1]);
            Test && core::primitiveOf(*Test))
          if (auto Fit = core::fitTestOf(*core::primitiveOf(*Test));
              Fit && Fit->IsSigned)
            Fitting.insert({Fit->Op, Test->getOperand(0), Test->getOperand(1)});
      if (isCallOfCode(I))
        Out.Segments.emplace_back();
    }
  }

  void addEdges(unsigned At) {
    Segment &Own = Out.Segments[At];
    const Instruction *Last = Own.Steps.back().Source;
    if (!Last->isTerminator())
      Own.Edges.push_back({At + 1});
    else
      for (const BasicBlock *Next : successors(Last))
        Own.Edges.push_back({Homes[&Next->front()]});
    for (const Edge &Each : Own.Edges)
      Predecessors[Each.To].push_back(At);
  }

  SmallVector<const PHINode *> phisOf(const Segment &Own) const {
    const Instruction *First = Own.Steps.front().Source;
    if (First != First->getParent()->getFirstNonPHI())
      return {};
    return SmallVector<const PHINode *>(
        make_pointer_range(First->getParent()->phis()));
  }

  SmallVector<const Instruction *> definitionsOf(const Segment &Own) const {
    SmallVector<const Instruction *> All;
    append_range(All, phisOf(Own));
    for (const Step &Each : Own.Steps)
      All.push_back(Each.Source);
    return All;
  }

  static const Value *placeOf(const Use &U) {
    const auto *Phi = dyn_cast<PHINode>(U.getUser());
    return Phi ? Phi->getIncomingBlock(U)->getTerminator() : U.getUser();
  }

  /// Adds \p V to the lists of the segments that lead from its definition to
  /// \p Place.
  void markLive(const Value &V, const Value *Place,
                std::vector<SmallVector<const Value *>> &Lists) {
    auto Home = Homes.find(Place);
    if (Home == Homes.end())
      return;
    unsigned Definition = isa<Argument>(V) ? UINT_MAX : Homes[&V];
    for (SmallVector<unsigned> Pending{Home->second}; !Pending.empty();) {
      unsigned At = Pending.pop_back_val();
      if (At == Definition || (!Lists[At].empty() && Lists[At].back() == &V))
        continue;
      Lists[At].push_back(&V);
      append_range(Pending, Predecessors[At]);
    }
  }

  bool isStatus(const Value &V) {
    const auto *Phi = dyn_cast<PHINode>(&V);
    if (!Phi)
      return isCallOfCode(V) && V.getType()->isIntOrPtrTy();
    return V.getType()->isIntOrPtrTy() &&
           Out.Segments[Homes[Phi]].LoopEnd == 0 &&
           any_of(Phi->incoming_values(), [](const Value *Each) {
             return isa<ConstantData, PHINode, ICmpInst>(Each) ||
                    isCallOfCode(*Each);
           });
  }

  void findLiveRange(const Value &V) {
    for (const Value *Later : Repeats.lookup(&V))
      markLive(V, Later, LiveIn);
    bool IsStatus = isStatus(V);
    for (const Use &U : V.uses()) {
      markLive(V, placeOf(U), LiveIn);
      if (!IsStatus || !isTest(U))
        continue;
      markLive(V, placeOf(U), TestedIn);
      if (isa<PHINode>(V))
        TestedPhis.insert(&V);
    }
  }

  std::optional<unsigned> assign(const Value &V) {
    if (V.use_empty())
      return std::nullopt;
    if (Taken.all())
      Taken.push_back(false);
    unsigned Free = Taken.find_first_unset();
    Taken.set(Free);
    Out.RegisterCount = std::max(Out.RegisterCount, Free + 1);
    return Registers[&V] = Free;
  }

  Operand operandFor(const Value *V) {
    if (!isa<Constant>(V))
      return Registers[V];
    auto [It, IsNew] = Registers.try_emplace(V, ~int(Out.Constants.size()));
    if (!IsNew)
      return It->second;
    if (const auto *Integer = dyn_cast<ConstantInt>(V)) {
      Out.Constants.emplace_back(makeSymbol(Number(Integer->getValue())));
    } else if (const auto *Float = dyn_cast<ConstantFP>(V)) {
      Number Bits(Float->getValueAPF().bitcastToAPInt());
      bool HasKeys = hasKeys(*V->getType());
      Out.Constants.emplace_back(
          makeSymbol(HasKeys ? reorder(Bits) : Bits, HasKeys));
    } else {
      SlotId Id = isa<GlobalObject>(V) ? Table.slotFor(*V) : Bare;
      Out.Constants.emplace_back(Targets{{Id, Table.word(0), Table[Id].Size}});
    }
    return It->second;
  }

  /// The callee of a call of code comes last, as does the load that a load
  /// repeats.
  SmallVector<const Value *, 3> operandsOf(const Instruction &I) const {
    SmallVector<const Value *, 3> All(I.operand_values());
    if (const Value *First = Earlier.lookup(&I))
      All.push_back(First);
    if (isa<SwitchInst>(I))
      All.resize(1);
    else if (isa<CallInst>(I) && !isCallOfCode(I))
      All.pop_back();
    erase_if(All, IsaPred<BasicBlock>);
    return All;
  }

  void assignRegisters(unsigned At) {
    Segment &Own = Out.Segments[At];
    if (At > 0)
      Taken.reset();
    for (const Value *V : LiveIn[At])
      Taken.set(Registers[V]);
    for (const PHINode *Phi : phisOf(Own))
      assign(*Phi);

    // Those that are needed after the segment have no last use in it.
    DenseMap<const Value *, const Step *> LastUses;
    for (const Step &Each : Own.Steps)
      for (const Value *V : operandsOf(*Each.Source))
        LastUses[V] = Each.Source->isTerminator() ? nullptr : &Each;
    for (const Edge &Next : Own.Edges) {
      for (const Value *V : LiveIn[Next.To])
        LastUses.erase(V);
      for (const PHINode *Phi : phisOf(Out.Segments[Next.To]))
        LastUses.erase(Phi->getIncomingValueForBlock(
            Own.Steps.back().Source->getParent()));
    }
    for (Step &Each : Own.Steps) {
      for (const Value *V : operandsOf(*Each.Source)) {
        Operand From = Each.Operands.emplace_back(operandFor(V));
        if (From >= 0 && LastUses.lookup(V) == &Each) {
          Each.Dying.push_back(From);
          Taken.reset(From);
        }
      }
      Each.Result = assign(*Each.Source);
    }
    TakenAtEnd[At] = Taken;
  }

  void finishEdges(unsigned At) {
    Segment &Own = Out.Segments[At];
    for (const Value *V : TestedIn[At])
      Own.Flags.push_back(Registers[V]);
    for (const PHINode *Phi : phisOf(Own))
      if (TestedPhis.contains(Phi))
        Own.Flags.push_back(Registers[Phi]);
    for (const Value *V : LiveIn[At])
      if (isa<PHINode>(V) || isCallOfCode(*V))
        Own.Variables.push_back(Registers[V]);
    for (const PHINode *Phi : phisOf(Own))
      if (!Phi->use_empty())
        Own.Variables.push_back(Registers[Phi]);
    for (Edge &Next : Own.Edges) {
      BitVector Dead = TakenAtEnd[At];
      for (const Value *V : LiveIn[Next.To])
        Dead.reset(Registers[V]);
      append_range(Next.Dying, Dead.set_bits());
      for (const PHINode *Phi : phisOf(Out.Segments[Next.To]))
        if (!Phi->use_empty())
          Next.Moves.push_back({Phi, unsigned(Registers[Phi]),
                                operandFor(Phi->getIncomingValueForBlock(
                                    Own.Steps.back().Source->getParent()))});
    }
  }

  const Function &F;
  Objects &Table;
  Routine &Out;
  const Rereads Earlier;
  /// Its inverse.
  DenseMap<const Value *, SmallVector<const Value *, 1>> Repeats;
  /// The segment of each instruction.
  DenseMap<const Value *, unsigned> Homes;
  /// By segment.
  std::vector<SmallVector<unsigned, 2>> Predecessors;
  std::vector<SmallVector<const Value *>> LiveIn, TestedIn;
  DenseMap<unsigned, BitVector> TakenAtEnd;
  DenseSet<const Value *> TestedPhis;
  DenseMap<const Value *, Operand> Registers;
  BitVector Taken;
};

} // namespace

Routine::Routine(const Function &F, Objects &Table) {
  Compiler(F, Table, *this).run();
}

} // namespace hornbeam::abstract
