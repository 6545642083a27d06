//===- SliceKeys.cpp - A name for all that a property rests on ------------===//

#include "Verify/Cache/SliceKeys.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;
using Role = Dependence::Item::Role;

static ArrayRef<uint8_t> bytesOf(ArrayRef<uint64_t> Words) {
  return {reinterpret_cast<const uint8_t *>(Words.data()),
          Words.size() * sizeof(uint64_t)};
}

static uint64_t hashWords(ArrayRef<uint64_t> Words) {
  return xxh3_64bits(bytesOf(Words));
}

static uint64_t hashType(const Type &Ty) {
  std::vector<uint64_t> Words{Ty.getTypeID(),
                              Ty.isIntegerTy() ? Ty.getIntegerBitWidth() : 0};
  if (Ty.isFunctionTy())
    for (const Type *Part : Ty.subtypes())
      Words.push_back(hashType(*Part));
  return hashWords(Words);
}

/// Its marks or its traits, in no order.
static uint64_t hashFlags(ArrayRef<std::pair<unsigned, MDNode *>> Attached,
                          ArrayRef<StringRef> Names) {
  uint64_t Sum = 0;
  for (auto [Kind, Node] : Attached)
    if (Node->getNumOperands() == 0)
      Sum += xxh3_64bits(Names[Kind]);
  return Sum;
}

static bool namesProperty(const Instruction &I) {
  return core::is(I, Primitive::Check) || core::is(I, Primitive::Reach) ||
         core::is(I, Primitive::Watch);
}

class SliceKeys::FunctionHasher {
public:
  FunctionHasher(SliceKeys &Keys, const Function &F,
                 const Dependence::Slice &Kept,
                 std::optional<PropertyId> Subject)
      : Keys(Keys), F(F), Kept(Kept), Subject(Subject) {}

  void appendTo(Words &Out) {
    std::vector<const Instruction *> Members;
    for (const Instruction &I : instructions(F))
      if (has(Role::Runs, I)) {
        Numbers[&I] = Members.size();
        Firsts.try_emplace(I.getParent(), Members.size());
        Members.push_back(&I);
      }
    Out.push_back(firstFrom(&F.getEntryBlock()));
    for (auto [Number, I] : enumerate(Members)) {
      Out.push_back(Keys.shapeOf(*I));
      appendOperands(*I, Out);
      bool IsLast = Number + 1 == Members.size() ||
                    Members[Number + 1]->getParent() != I->getParent();
      if (!I->isTerminator())
        Out.push_back(IsLast ? firstFrom(after(*I->getParent())) : Number + 1);
    }
  }

private:
  /// These stand for the next instruction if the function returns first, and
  /// for an operand that the slice lacks.
  static constexpr uint64_t Returns = ~uint64_t(0), Absent = Returns - 1;

  bool has(Role As, const Value &V, unsigned Position = 0) const {
    return Keys.Graph.has(Kept, As, V, Position);
  }

  /// Where the slice goes on, if it lacks the last instruction of \p Block.
  const BasicBlock *after(const BasicBlock &Block) const {
    if (Block.getTerminator()->getNumSuccessors() < 2)
      return Block.getSingleSuccessor();
    return Keys.postDominatorsOf(F).getNode(&Block)->getIDom()->getBlock();
  }

  uint64_t firstFrom(const BasicBlock *Block) const {
    // A cycle without a member is one that cannot run.
    for (size_t Left = F.size(); Block && Left > 0;
         Block = after(*Block), --Left)
      if (auto Found = Firsts.find(Block); Found != Firsts.end())
        return Found->second;
    return Returns;
  }

  uint64_t nameOf(const Value &V) const {
    if (const auto *Block = dyn_cast<BasicBlock>(&V))
      return firstFrom(Block);
    if (const auto *Fixed = dyn_cast<Constant>(&V))
      return Keys.nameOf(*Fixed);
    if (const auto *Param = dyn_cast<Argument>(&V))
      return Absent - 1 - Param->getArgNo();
    auto Found = Numbers.find(&V);
    return Found == Numbers.end() ? Absent : Found->second;
  }

  void appendOperands(const Instruction &I, Words &Out) const {
    const auto *Call = dyn_cast<CallInst>(&I);
    bool Transfers = Call && !isa<IntrinsicInst>(I) && !core::primitiveOf(I);
    bool NamesProperty = Call && namesProperty(I);
    for (const Use &Operand : I.operands()) {
      unsigned Position = Operand.getOperandNo();
      if (NamesProperty && Position == 0)
        Out.push_back(core::propertyOf(*Call) == Subject);
      else if (Transfers && Call->isArgOperand(&Operand) &&
               !has(Role::Passes, I, Position))
        Out.push_back(Absent);
      else
        Out.push_back(nameOf(*Operand));
      if (const auto *Phi = dyn_cast<PHINode>(&I))
        Out.push_back(nameOf(*Phi->getIncomingBlock(Operand)->getTerminator()));
    }
  }

  SliceKeys &Keys;
  const Function &F;
  const Dependence::Slice &Kept;
  const std::optional<PropertyId> Subject;
  DenseMap<const Value *, uint64_t> Numbers, Firsts;
};

SliceKeys::SliceKeys(const core::Program &P, const Dependence &Graph,
                     const std::set<PropertyId> &MayFail, bool IsWhole)
    : P(P), Graph(Graph), Common(Graph.emptySlice()) {
  P.IR->getMDKindNames(MetadataNames);
  nameGlobals();
  if (IsWhole || Graph.IsConcurrent)
    Common.set();
  for (const Instruction *Obstacle : Graph.Obstacles)
    Graph.grow(Common, *Obstacle);
  for (PropertyId Id : MayFail)
    for (const CallInst *Check : Graph.placesOf(Id))
      Graph.grow(Common, *Check);
  for (unsigned Item : Common.set_bits())
    if (const GlobalObject *Owner = ownerOf(Item);
        Owner && !CommonHashes.contains(Owner))
      CommonHashes[Owner] = hashOf(*Owner, Common, std::nullopt);
}

SliceKeys::~SliceKeys() = default;

// LLVM numbers all copies and literals of a module in one sequence, which every
// edit shifts.
void SliceKeys::nameGlobals() {
  std::map<uint64_t, unsigned> Taken;
  for (const GlobalObject &G : P.IR->global_objects()) {
    StringRef Name = G.getName();
    while (Name.contains('.') && all_of(Name.rsplit('.').second, isDigit))
      Name = Name.rsplit('.').first;
    SmallVector<std::pair<unsigned, MDNode *>> Attached;
    G.getAllMetadata(Attached);
    Words Own{xxh3_64bits(Name), hashFlags(Attached, MetadataNames)};
    if (const auto *Variable = dyn_cast<GlobalVariable>(&G)) {
      Own.insert(Own.end(), {*core::sizeOf(G), core::alignmentOf(G),
                             Variable->isConstant()});
      if (core::hasTrait(G, core::Trait::Mergeable))
        for (const core::InitialPiece &Piece : core::initialPieces(*Variable))
          Own.push_back(xxh3_64bits(Piece.Bytes));
    } else {
      Own.push_back(hashType(*G.getValueType()));
    }
    Own.push_back(Taken[hashWords(Own)]++);
    Names[&G] = hashWords(Own);
  }
}

uint64_t SliceKeys::nameOf(const Constant &C) const {
  if (isa<GlobalObject>(C))
    return Names.lookup(&C);
  APInt Bits = isa<ConstantInt>(C) ? cast<ConstantInt>(C).getValue()
               : isa<ConstantFP>(C)
                   ? cast<ConstantFP>(C).getValueAPF().bitcastToAPInt()
                   : APInt();
  return hashWords({hashType(*C.getType()),
                    hashWords({Bits.getRawData(), Bits.getNumWords()})});
}

uint64_t SliceKeys::shapeOf(const Instruction &I) {
  auto [Entry, IsNew] = Shapes.try_emplace(&I);
  if (!IsNew)
    return Entry->second;
  SmallVector<std::pair<unsigned, MDNode *>> Attached;
  I.getAllMetadataOtherThanDebugLoc(Attached);
  Words Own{I.getOpcode(), I.getNumOperands(), hashType(*I.getType()),
            hashFlags(Attached, MetadataNames),
            isa<CallInst>(I) ? xxh3_64bits(core::textOf(I)) : 0};
  if (const auto *Test = dyn_cast<CmpInst>(&I))
    Own.push_back(Test->getPredicate());
  if (const auto *Gep = dyn_cast<GetElementPtrInst>(&I))
    Own.push_back(core::Displacement(*Gep).Scale);
  if (const auto *Call = dyn_cast<CallInst>(&I))
    Own.push_back(hashType(*Call->getFunctionType()));
  if (const auto *Local = dyn_cast<AllocaInst>(&I))
    Own.insert(Own.end(), {P.IR->getDataLayout().getTypeAllocSize(
                               Local->getAllocatedType()),
                           Local->getAlign().value()});
  return Entry->second = hashWords(Own);
}

const PostDominatorTree &SliceKeys::postDominatorsOf(const Function &F) {
  std::unique_ptr<PostDominatorTree> &Tree = Trees[&F];
  if (!Tree)
    Tree = std::make_unique<PostDominatorTree>(const_cast<Function &>(F));
  return *Tree;
}

const GlobalObject *SliceKeys::ownerOf(unsigned Item) const {
  const Value *Of = Graph[Item].Of;
  if (const auto *I = dyn_cast_or_null<Instruction>(Of))
    return I->getFunction();
  return dyn_cast_or_null<GlobalVariable>(Of);
}

SliceKeys::Hash SliceKeys::hashOf(const GlobalObject &Owner,
                                  const Dependence::Slice &Kept,
                                  std::optional<PropertyId> Subject) {
  Words All{nameOf(Owner)};
  if (const auto *F = dyn_cast<Function>(&Owner))
    FunctionHasher(*this, *F, Kept, Subject).appendTo(All);
  else
    for (const core::InitialPiece &Piece :
         core::initialPieces(cast<GlobalVariable>(Owner)))
      All.insert(All.end(), {Piece.Offset, xxh3_64bits(Piece.Bytes),
                             Piece.Target ? nameOf(*Piece.Target) : 0,
                             static_cast<uint64_t>(Piece.TargetOffset)});
  XXH128_hash_t Both = xxh3_128bits(bytesOf(All));
  return {Both.low64, Both.high64};
}

std::string SliceKeys::keyOf(PropertyId Id) {
  Dependence::Slice Kept = Common;
  std::set<const GlobalObject *> Changed;
  for (const CallInst *Place : Graph.placesOf(Id)) {
    Changed.insert(Place->getFunction());
    for (unsigned Item : Graph.grow(Kept, *Place))
      Changed.insert(ownerOf(Item));
  }
  Changed.erase(nullptr);
  // A sum, since the order of functions says nothing.
  Hash Sum{P.Properties.hasReach(Id), P.FirstPooledThread};
  auto Add = [&](const Hash &Part) {
    for (auto [Total, Word] : zip_equal(Sum, Part))
      Total += Word;
  };
  for (const auto &[Owner, Part] : CommonHashes)
    if (!Changed.contains(Owner))
      Add(Part);
  for (const GlobalObject *Owner : Changed)
    Add(hashOf(*Owner, Kept, Id));
  return toHex(bytesOf(Sum), /*LowerCase=*/true);
}

} // namespace hornbeam
