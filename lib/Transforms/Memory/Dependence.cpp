//===- Dependence.cpp - What each instruction rests on --------------------===//

#include "Memory/Dependence.h"
#include "Core/Objects.h"
#include "Memory/Endless.h"
#include "Memory/PointsTo.h"
#include "Memory/Touches.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;
using Role = Dependence::Item::Role;

namespace {

bool isTransfer(const Value &V) {
  return isa<CallInst>(V) && !isa<IntrinsicInst>(V) && !core::primitiveOf(V);
}

bool isAny(const Instruction &I, ArrayRef<Primitive> Ops) {
  std::optional<Primitive> Op = core::primitiveOf(I);
  return Op && is_contained(Ops, *Op);
}

bool runsOutside(const Instruction &I) {
  return isAny(I,
               {Primitive::Foreign, Primitive::Unknown, Primitive::Overwrite});
}

} // namespace

class Dependence::Builder {
public:
  Builder(const core::Program &P, Dependence &Out)
      : P(P), Out(Out), Pointers(P, /*Folds=*/true, /*FollowsConcrete=*/true) {}

  void run() {
    Out.IsConcurrent = P.HasThreads || !Pointers.Callbacks.empty();
    for (const BasicBlock *Block : Pointers.ReachableBlocks)
      for (const Instruction &I : *Block) {
        append_range(Touches, touchesOf(I));
        HasOutside |=
            runsOutside(I) || any_of(I.operands(), [&](const Value *V) {
              return V->getType()->isPointerTy() && leadsOutside(V);
            });
      }
    for (const Function *F : Pointers.Reachable)
      addFunction(*F);
    for (const GlobalVariable &Global : P.IR->globals())
      for (const core::InitialPiece &Piece : core::initialPieces(Global))
        if (Piece.Target)
          needValue(item(Role::Gives, Global), *Piece.Target);
    connectMemory();
    findRecursion(*P.Start);
  }

private:
  /// The class of all memory that code outside, or a pointer from there, can
  /// reach. Each other class is a node of the points-to graph.
  static constexpr unsigned Wild = ~0U;
  /// What a Gathers of a function stands for.
  enum Aspect : uint8_t { Calls, Returns };

  unsigned item(Role As, const Value &V, unsigned Position = 0) {
    auto [Entry, IsNew] =
        Out.Numbers.try_emplace(keyOf(As, V, Position), Out.Items.size());
    if (IsNew)
      Out.Items.push_back({As, &V, Position, {}});
    return Entry->second;
  }
  template <typename Map>
  unsigned gatherer(Map &All, typename Map::key_type K) {
    auto [Entry, IsNew] = All.try_emplace(K, Out.Items.size());
    if (IsNew)
      Out.Items.push_back({Role::Gathers, nullptr, 0, {}});
    return Entry->second;
  }
  void need(unsigned From, unsigned To) { Out.Items[From].Needs.push_back(To); }
  void needValue(unsigned From, const Value &V) {
    if (isa<Instruction>(V) && !isTransfer(V))
      need(From, item(Role::Runs, V));
    else if (isa<Instruction, Argument, GlobalVariable>(V))
      need(From, item(Role::Gives, V));
  }
  bool canRun(const BasicBlock *Block) const {
    return Pointers.ReachableBlocks.contains(Block);
  }

  /// Null for a pointer to no object.
  const Node *nodeOf(const Value *Pointer) {
    auto Found = Pointers.Cells.find(Pointer);
    return Found == Pointers.Cells.end() ? nullptr
                                         : &Pointers.Graph[Found->second];
  }
  bool leadsOutside(const Value *Pointer) {
    const Node *N = nodeOf(Pointer);
    return N && (N->Flags & (Node::MayBeOutside | Node::MadeFromInteger));
  }
  static bool isWild(const Node &N) {
    return (N.Flags & (Node::Exposed | Node::MayBeOutside | Node::Overwritten |
                       Node::MadeFromInteger | Node::ReachedByName)) != 0;
  }
  unsigned classOf(const Value *Pointer) {
    const Node *N = nodeOf(Pointer);
    return !N || (HasOutside && isWild(*N))
               ? Wild
               : Pointers.Graph.find(Pointers.Cells.lookup(Pointer)).Node;
  }

  void addFunction(const Function &F) {
    PostDominatorTree After(const_cast<Function &>(F));
    for (const BasicBlock &Block : F) {
      if (!canRun(&Block))
        continue;
      need(item(Role::Gathers, Block), item(Role::Gathers, F, Calls));
      for (const Instruction &I : Block)
        addInstruction(I);
      // The tree gives a loop without a way out one, which makes a branch too.
      if (Block.getTerminator()->getNumSuccessors() < 2 &&
          !is_contained(After.roots(), &Block))
        continue;
      // The branch decides on each block up to where its ways meet again.
      unsigned Branch = item(Role::Runs, *Block.getTerminator());
      for (const BasicBlock *To : successors(&Block))
        for (const DomTreeNode *At = After.getNode(To);
             At->getBlock() && At != After.getNode(&Block)->getIDom();
             At = At->getIDom())
          need(item(Role::Gathers, *At->getBlock()), Branch);
    }
    for (const BasicBlock *Head : findEndlessCycles(F))
      if (canRun(Head))
        Out.Obstacles.push_back(Head->getTerminator());
  }

  void addInstruction(const Instruction &I) {
    unsigned Own = item(Role::Runs, I);
    if (const auto *Phi = dyn_cast<PHINode>(&I)) {
      for (const Use &Incoming : Phi->incoming_values())
        if (const BasicBlock *From = Phi->getIncomingBlock(Incoming);
            canRun(From)) {
          needValue(Own, *Incoming);
          need(Own, item(Role::Runs, *From->getTerminator()));
        }
    } else if (isTransfer(I)) {
      addCall(cast<CallInst>(I));
    } else {
      for (const Value *Operand : I.operands())
        needValue(Own, *Operand);
    }
    need(Own, item(Role::Gathers, *I.getParent()));
    // What a question or a comparison gives can depend on an object's end.
    if (!isa<LoadInst, StoreInst, GetElementPtrInst, PHINode>(I) &&
        !isTransfer(I))
      for (const Value *Operand : I.operands())
        if (nodeOf(Operand))
          need(Own, gatherer(Ends, classOf(Operand)));
    if (I.getType()->isPointerTy() && leadsOutside(&I))
      need(Own, gatherer(Ends, Wild));
    if (core::is(I, Primitive::End))
      need(gatherer(Ends, classOf(I.getOperand(0))), Own);
    if (runsOutside(I))
      need(gatherer(Unnamed, Wild), Own);
    if (isa<ReturnInst>(I))
      need(item(Role::Gathers, *I.getFunction(), Returns), Own);
    if (isAny(I, {Primitive::Check, Primitive::Reach, Primitive::Watch}))
      Out.Places[core::propertyOf(cast<CallInst>(I))].push_back(
          cast<CallInst>(&I));
    if (isObstacle(I))
      Out.Obstacles.push_back(&I);
  }

  void addCall(const CallInst &Call) {
    unsigned Runs = item(Role::Runs, Call), Gives = item(Role::Gives, Call);
    needValue(Runs, *Call.getCalledOperand());
    need(Gives, Runs);
    for (const Function *Callee : Pointers.Callees.lookup(&Call)) {
      Out.IsPartial |= !core::canCall(Call, *Callee);
      CalleesOf[Call.getFunction()].push_back(Callee);
      need(item(Role::Gathers, *Callee, Calls), Runs);
      need(Gives, item(Role::Gathers, *Callee, Returns));
      for (auto [Param, Arg] : zip(Callee->args(), Call.args())) {
        unsigned Passes = item(Role::Passes, Call, Param.getArgNo());
        need(item(Role::Gives, Param), Passes);
        needValue(Passes, *Arg);
        need(Passes, Runs);
      }
    }
  }

  /// Whether it is the assumption that a pointer can be written through, and
  /// nothing that it may point to is a constant.
  bool isNeedless(const CallInst &Assumption) {
    const Value *Holds = Assumption.getArgOperand(0);
    const Node *N = core::is(*Holds, Primitive::IsWritable)
                        ? nodeOf(cast<CallInst>(Holds)->getArgOperand(0))
                        : nullptr;
    return N && !N->Objects.empty() &&
           !(N->Flags & (Node::MayBeOutside | Node::MadeFromInteger)) &&
           none_of(make_first_range(N->Objects), [](const Value *Site) {
             return isa<Function>(Site) || core::isReadOnly(*Site);
           });
  }

  bool isObstacle(const Instruction &I) {
    if (core::is(I, Primitive::Assume))
      return !isNeedless(cast<CallInst>(I));
    bool Exposes = isa<PtrToIntInst>(I) ||
                   isAny(I, {Primitive::Expose, Primitive::ExposeContents,
                             Primitive::Distance, Primitive::Typically});
    return isa<UnreachableInst>(I) || runsOutside(I) ||
           isAny(I, {Primitive::Constrain, Primitive::Recall,
                     Primitive::Escape}) ||
           (isTransfer(I) && !cast<CallInst>(I).getCalledFunction()) ||
           (HasOutside && Exposes);
  }

  /// To store a pointer, or to read its bytes, can expose its object.
  bool mayExpose(const Touch &T) {
    const Node *N = nodeOf(T.Pointer);
    return HasOutside && N &&
           any_of(make_second_range(N->Links),
                  [&](Cell Target) { return isWild(Pointers.Graph[Target]); });
  }

  /// Where no pointer moves by a variable, the graph has each access's offset.
  void locateInNode(Touch &T) {
    const Node *N = nodeOf(T.Pointer);
    if (classOf(T.Pointer) == Wild || N->Stride != 0 || MayWrap.contains(N))
      return;
    int64_t Offset =
        Pointers.Graph.find(Pointers.Cells.lookup(T.Pointer)).Offset;
    T.Named = N;
    T.Begin = T.Bytes ? Offset : INT64_MIN;
    T.End = T.Bytes ? Offset + *T.Bytes : INT64_MAX;
  }

  void connectMemory() {
    DenseMap<const void *, std::vector<const Touch *>> WritesByName;
    for (const auto &[Pointer, Target] : Pointers.Cells)
      if (!isInt<28>(Pointers.Graph.find(Target).Offset))
        MayWrap.insert(&Pointers.Graph[Target]);
    for (Touch &T : Touches) {
      locateInNode(T);
      if (mayExpose(T))
        Out.Obstacles.push_back(T.By);
      if (!T.Writes)
        continue;
      need(gatherer(T.Named ? Named : Unnamed, classOf(T.Pointer)),
           item(Role::Runs, *T.By));
      if (T.Named)
        WritesByName[T.Named].push_back(&T);
    }
    // Beyond this, to tell the parts of a variable apart takes too long.
    constexpr size_t MaxCompared = 1000;
    std::map<std::tuple<const void *, int64_t, int64_t>, unsigned> Parts;
    for (const Touch &T : Touches) {
      if (T.Writes)
        continue;
      unsigned Reader = item(Role::Runs, *T.By);
      need(Reader, gatherer(Unnamed, classOf(T.Pointer)));
      const std::vector<const Touch *> &Writes = WritesByName[T.Named];
      if (!T.Named || Writes.size() > MaxCompared) {
        need(Reader, gatherer(Named, classOf(T.Pointer)));
        continue;
      }
      bool IsNew = !Parts.contains({T.Named, T.Begin, T.End});
      unsigned Part = gatherer(Parts, {T.Named, T.Begin, T.End});
      need(Reader, Part);
      for (const Touch *Write : Writes)
        if (IsNew && Write->Begin < T.End && T.Begin < Write->End)
          need(Part, item(Role::Runs, *Write->By));
    }
  }

  void findRecursion(const Function &F) {
    if (auto [Entry, IsNew] = IsActive.try_emplace(&F, true); !IsNew) {
      if (Entry->second)
        Out.Obstacles.push_back(F.getEntryBlock().getTerminator());
      return;
    }
    for (const Function *Callee : CalleesOf.lookup(&F))
      findRecursion(*Callee);
    IsActive[&F] = false;
  }

  const core::Program &P;
  Dependence &Out;
  PointsTo Pointers;
  std::vector<Touch> Touches;
  /// The graph counts offsets on 64 bits, and an address may have fewer.
  DenseSet<const Node *> MayWrap;
  bool HasOutside = false;
  /// By class: the gatherers of its ends, and of its two kinds of writes.
  std::map<unsigned, unsigned> Ends, Named, Unnamed;
  DenseMap<const Function *, std::vector<const Function *>> CalleesOf;
  DenseMap<const Function *, bool> IsActive;
};

Dependence::Dependence(const core::Program &P) { Builder(P, *this).run(); }

Dependence::Key Dependence::keyOf(Role As, const Value &V, unsigned Position) {
  constexpr unsigned Roles = 4;
  return {&V, Roles * Position + static_cast<unsigned>(As)};
}

bool Dependence::has(const Slice &Kept, Role As, const Value &V,
                     unsigned Position) const {
  auto Found = Numbers.find(keyOf(As, V, Position));
  return Found != Numbers.end() && Kept[Found->second];
}

std::vector<unsigned> Dependence::grow(Slice &Kept,
                                       const Instruction &I) const {
  std::vector<unsigned> Added;
  auto Add = [&](unsigned Number) {
    if (!Kept[Number]) {
      Kept.set(Number);
      Added.push_back(Number);
    }
  };
  if (auto Found = Numbers.find(keyOf(Role::Runs, I, 0));
      Found != Numbers.end())
    Add(Found->second);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read.
  for (size_t Next = 0; Next < Added.size(); ++Next)
    for_each(Items[Added[Next]].Needs, Add);
  return Added;
}

ArrayRef<const CallInst *> Dependence::placesOf(PropertyId Id) const {
  auto Found = Places.find(Id);
  if (Found == Places.end())
    return {};
  return Found->second;
}

} // namespace hornbeam
