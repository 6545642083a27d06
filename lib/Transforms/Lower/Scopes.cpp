//===- Scopes.cpp - Where local variables begin and end -------------------===//

#include "Lower/Builder.h"
#include "Lower/Source.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

bool isIntrinsic(const Value *V, Intrinsic::ID Id) {
  const auto *Call = dyn_cast<IntrinsicInst>(V);
  return Call && Call->getIntrinsicID() == Id;
}

/// Visits the instructions that can run after \p From, but none after one for
/// which \p GoesOn is false, nor along an edge for which \p Follows is.
void walk(Instruction &From, function_ref<bool(Instruction &)> GoesOn,
          function_ref<bool(BasicBlock &, BasicBlock &)> Follows = nullptr) {
  SmallSetVector<Instruction *, 8> Starts;
  Starts.insert(From.getNextNode());
  for (size_t Next = 0; Next < Starts.size(); ++Next) {
    BasicBlock &Block = *Starts[Next]->getParent();
    if (!all_of(make_range(Starts[Next]->getIterator(), Block.end()), GoesOn))
      continue;
    for (BasicBlock *To : successors(&Block))
      if (!Follows || Follows(Block, *To))
        Starts.insert(&To->front());
  }
}

bool isNested(const DIScope *Own, const DIScope *Scope) {
  while (Own != Scope && isa<DILexicalBlockBase>(Own))
    Own = Own->getScope();
  return Own == Scope;
}

/// Nothing if \p I has no location.
std::optional<bool> isInside(const Instruction &I, const DIScope *Scope) {
  if (!I.getDebugLoc())
    return std::nullopt;
  for (const DILocation *At = I.getDebugLoc(); At; At = At->getInlinedAt())
    if (isNested(At->getScope(), Scope))
      return true;
  // The cleanup of a variable in the scope has the location of what follows.
  return any_of(I.operands(), [&](Value *Operand) {
    return isa<AllocaInst>(Operand) &&
           any_of(findDVRDeclares(Operand), [&](const DbgVariableRecord *R) {
             return isNested(R->getVariable()->getScope(), Scope);
           });
  });
}

bool startsInside(const BasicBlock &Block, const DIScope *Scope) {
  for (const Instruction &I : Block)
    if (std::optional<bool> Inside = isInside(I, Scope))
      return *Inside;
  return false;
}

/// Ends \p Local before each first access outside its scope, and wherever
/// control leaves the code that its declaration dominates. False if a jump into
/// the scope makes that wrong.
bool endAtScopeExits(AllocaInst &Local, Instruction &Begin,
                     const DIScope *Scope, DominatorTree &Tree) {
  SmallVector<Instruction *> Ends;
  SmallSetVector<std::pair<BasicBlock *, BasicBlock *>, 4> Edges;
  SmallPtrSet<const User *, 8> Covered{&Begin};
  bool IsRegular = true;
  walk(
      Begin,
      [&](Instruction &I) {
        bool Leaves =
            isa<ReturnInst>(I) ||
            (isa<LoadInst, StoreInst, CallBase>(I) &&
             !I.isLifetimeStartOrEnd() && isInside(I, Scope) == false);
        if (Leaves)
          Ends.push_back(&I);
        else
          Covered.insert(&I);
        return !Leaves;
      },
      [&](BasicBlock &From, BasicBlock &To) {
        if (Tree.properlyDominates(Begin.getParent(), &To))
          return true;
        const Instruction *Jump = From.getTerminator();
        IsRegular &= isa<BranchInst, SwitchInst>(Jump) &&
                     (Jump->hasMetadata(LLVMContext::MD_loop) ||
                      !startsInside(To, Scope));
        Edges.insert({&From, &To});
        return false;
      });
  if (!IsRegular ||
      !all_of(Local.users(), [&](User *U) { return Covered.contains(U); }))
    return false;
  for (auto [From, To] : Edges)
    Ends.push_back(
        From->getSingleSuccessor()
            ? From->getTerminator()
            : SplitBlockPredecessors(To, From, "", &Tree)->getTerminator());
  for (Instruction *Before : Ends)
    Builder(Before).CreateLifetimeEnd(&Local);
  return true;
}

struct Markers {
  SmallVector<Instruction *, 1> Begins, Ends;
};

/// Whether \p Local can be made anew at its one begin: that comes before every
/// use, and the object has ended before it comes again.
bool hasOneScope(AllocaInst &Local, const Markers &Life,
                 const DominatorTree &Tree) {
  if (Life.Begins.size() != 1 || Life.Ends.empty() || !Local.isStaticAlloca())
    return false;
  Instruction *Begin = Life.Begins.front();
  bool IsProper = all_of(Local.uses(), [&](const Use &U) {
    return U.getUser() == Begin || Tree.dominates(Begin, U);
  });
  walk(*Begin, [&](Instruction &I) {
    IsProper &= &I != Begin;
    return IsProper && !is_contained(Life.Ends, &I);
  });
  return IsProper;
}

void end(AllocaInst &Local, Instruction &Before, const DominatorTree &Tree) {
  if (Tree.dominates(&Local, &Before))
    Builder(&Before).primitive(Primitive::End, &Local);
}

} // namespace

void addMissingLifetimes(Function &F, const Options &Opts) {
  struct Declaration {
    Instruction *At;
    DebugLoc Loc;
    const DIScope *Scope;
  };
  SmallVector<std::pair<Value *, Declaration>> Declarations;
  SmallPtrSet<const Value *, 4> Literals;
  for (Instruction &I : instructions(F)) {
    for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      if (Record.isDbgDeclare() && !Record.getVariable()->isParameter() &&
          !Record.getVariable()->isArtificial())
        Declarations.push_back(
            {Record.getAddress(),
             {&I, Record.getDebugLoc(), Record.getVariable()->getScope()}});
    // Compilers let a compound literal outlive its block, and programs rely on
    // it.
    for (Value *Operand : I.operands())
      if (Opts.Checks.contains(PropertyKind::Lifetime) && I.getDebugLoc() &&
          Operand->getName().starts_with(".compoundliteral") &&
          !isa<PHINode>(I) && Literals.insert(Operand).second)
        Declarations.push_back(
            {Operand, {&I, I.getDebugLoc(), I.getDebugLoc()->getScope()}});
  }

  DominatorTree Tree(F);
  for (const auto &[Address, Declared] : Declarations) {
    auto *Local = dyn_cast_or_null<AllocaInst>(Address);
    if (!Local || !Local->isStaticAlloca() ||
        any_of(Local->users(), IsaPred<LifetimeIntrinsic>))
      continue;
    bool StaysInMemory = !isAllocaPromotable(Local);
    Builder B(Declared.At);
    B.SetCurrentDebugLocation(Declared.Loc);
    Instruction *Begin = B.CreateLifetimeStart(Local);
    if (StaysInMemory && !isa<DISubprogram>(Declared.Scope) &&
        !endAtScopeExits(*Local, *Begin, Declared.Scope, Tree))
      Local->setMetadata(UnscopedLocal, MDNode::get(F.getContext(), {}));
  }
}

void placeLocals(Function &F) {
  MapVector<AllocaInst *, Markers> Locals;
  SmallVector<Instruction *> Returns, Restores, Spent;
  for (Instruction &I : instructions(F)) {
    if (auto *Local = dyn_cast<AllocaInst>(&I))
      Locals[Local];
    else if (isa<ReturnInst>(I))
      Returns.push_back(&I);
    else if (isIntrinsic(&I, Intrinsic::stackrestore))
      Restores.push_back(&I);
    if (!I.isLifetimeStartOrEnd())
      continue;
    Spent.push_back(&I);
    if (auto *Local = dyn_cast<AllocaInst>(
            getUnderlyingObject(cast<CallInst>(I).args().end()[-1]))) {
      Markers &Life = Locals[Local];
      (isIntrinsic(&I, Intrinsic::lifetime_start) ? Life.Begins : Life.Ends)
          .push_back(&I);
    }
  }

  DominatorTree Tree(F);
  for (auto &[Local, Life] : Locals) {
    // After a longjmp, the frame's variables are still the same objects.
    if (!F.callsFunctionThatReturnsTwice() && hasOneScope(*Local, Life, Tree)) {
      Instruction *Begin = Life.Begins.front();
      Local->moveBefore(*Begin->getParent(), Begin->getIterator());
      Local->setDebugLoc(Begin->getDebugLoc());
      for (Instruction *Marker : Life.Ends)
        end(*Local, *Marker, Tree);
      for (Instruction *Return : Returns)
        if (Return->hasMetadata(JumpingReturn))
          end(*Local, *Return, Tree);
      continue;
    }
    for (Instruction *Begin : Life.Begins) {
      Builder(Begin).primitive(Primitive::Uninitialise, Local);
      Local->setDebugLoc(Begin->getDebugLoc());
    }
    if (!Life.Ends.empty())
      Local->setMetadata(UnscopedLocal, MDNode::get(F.getContext(), {}));
    for (Instruction *Return : Returns)
      end(*Local, *Return, Tree);
    // An array of variable length ends when the stack is restored.
    for (Instruction *Restore : Restores)
      if (auto *Save = dyn_cast<Instruction>(Restore->getOperand(0));
          Save && isIntrinsic(Save, Intrinsic::stacksave) &&
          Tree.dominates(Save, Local))
        end(*Local, *Restore, Tree);
  }
  for (Instruction *Marker : Spent)
    Marker->eraseFromParent();
}

} // namespace hornbeam::lowering
