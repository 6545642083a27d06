//===- Faults.cpp - What went wrong at a failed check ---------------------===//

#include "Execute/Faults.h"
#include "Core/Hints.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam::execute {

using core::Primitive;

static std::string nameOf(const Object &O) {
  if (O.IsHeap)
    return "the block from " + locate(*cast<Instruction>(O.Site)).str();
  // A static local has its function's name first, and a copy has a suffix.
  SmallVector<StringRef> Parts;
  O.Site->getName().split(Parts, '.');
  if (Parts.front().empty())
    return isa<GlobalVariable>(O.Site) && O.IsReadOnly ? "a string literal"
                                                       : "an unnamed object";
  bool IsStaticLocal = isa<GlobalVariable>(O.Site) && Parts.size() > 1 &&
                       !all_of(Parts[1], isDigit);
  StringRef Name = core::spellingOf(*O.Site).Name;
  return "'" + (Name.empty() ? Parts[IsStaticLocal] : Name).str() + "'";
}

static std::string describeAccess(const Machine &M, const CallInst &Question) {
  Datum Pointer = M.datumOf(*Question.getArgOperand(0));
  if (!Pointer.Origin.is(Tag::Kind::Address) ||
      M.heap()[Pointer.Origin].isOutside())
    return "";
  const Object &O = M.heap()[Pointer.Origin];
  std::string Offset = toString(Pointer.Bits - O.Base, 10, /*Signed=*/true);
  std::string Does =
      core::hasMark(Question, core::Mark::Writes) ? "it writes " : "it reads ";
  std::string Ended =
      O.IsHeap ? ", which has been freed" : ", whose scope has ended";
  switch (*core::primitiveOf(Question)) {
  case Primitive::InBounds: {
    uint64_t Bytes = M.valueOf(*Question.getArgOperand(1)).getZExtValue();
    return Does + utostr(Bytes) + (Bytes == 1 ? " byte" : " bytes") +
           " at offset " + Offset + " of " + nameOf(O) + ", which has " +
           utostr(O.Size);
  }
  case Primitive::IsLive:
    return Does + nameOf(O) + Ended;
  case Primitive::IsWritable:
    return "it writes " + nameOf(O);
  default:
    return !O.IsHeap    ? "it frees " + nameOf(O) + ", which is not on the heap"
           : !O.IsAlive ? "it frees " + nameOf(O) + Ended
                        : "it frees offset " + Offset + " of " + nameOf(O);
  }
}

static std::string describeOverflow(const Machine &M, const CallInst &Question,
                                    core::FitTest Test) {
  auto Operand = [&](unsigned Position) {
    return toString(M.valueOf(*Question.getArgOperand(Position)), 10,
                    Test.IsSigned);
  };
  const char *Operator = Test.Op == Instruction::Add   ? " + "
                         : Test.Op == Instruction::Sub ? " - "
                                                       : " * ";
  return Operand(0) + Operator + Operand(1) + " does not fit in " +
         utostr(Question.getArgOperand(0)->getType()->getIntegerBitWidth()) +
         " bits";
}

/// Empty if \p V has no name in the source.
static std::string say(const Value &V, StringRef Predicate) {
  StringRef Name = core::variableOf(V).Name;
  if (Name.empty())
    Name = core::spellingOf(V).Name;
  return Name.empty() ? "" : ("'" + Name + "' " + Predicate).str();
}

/// The variables that the condition of a contract has read. All its own code
/// has the place of its check.
static std::string listVariables(const Machine &M, const CallInst &Check) {
  SmallSetVector<const Value *, 16> Read;
  Read.insert(Check.getArgOperand(1));
  std::map<StringRef, std::string> Values;
  for (size_t Next = 0; Next < Read.size(); ++Next) {
    const Value &V = *Read[Next];
    const auto *I = dyn_cast<Instruction>(&V);
    if (I && I->getDebugLoc() == Check.getDebugLoc()) {
      Read.insert(I->value_op_begin(), I->value_op_end());
      // The left side of `&&` is only a branch.
      for (const BasicBlock *From : predecessors(I->getParent()))
        if (isa<PHINode>(I))
          Read.insert(From->getTerminator());
    } else if (core::Variable Source = core::variableOf(V);
               V.getType()->isIntegerTy() && !Source.Name.empty()) {
      Values[Source.Name] = toString(M.valueOf(V), 10,
                                     Source.IsSigned.value_or(true) &&
                                         !V.getType()->isIntegerTy(1));
    }
  }
  std::vector<std::string> Parts;
  Parts.reserve(Values.size());
  for (const auto &[Name, Value] : Values)
    Parts.push_back(Name.str() + " = " + Value);
  return Parts.empty() ? "" : "here " + join(Parts, ", ");
}

std::string describeFault(const Machine &M, const CallInst &Check,
                          PropertyKind Kind) {
  if (Kind == PropertyKind::Assertion)
    return "";
  const Value *Holds = Check.getArgOperand(1), *Tested = nullptr;
  if (std::optional<Primitive> Op = core::primitiveOf(*Holds)) {
    const auto &Question = cast<CallInst>(*Holds);
    if (std::optional<core::FitTest> Test = core::fitTestOf(*Op))
      return describeOverflow(M, Question, *Test);
    if (*Op >= Primitive::IsLive && *Op <= Primitive::CanFree)
      return describeAccess(M, Question);
  }
  if (match(Holds, m_Not(m_Value(Tested))) &&
      core::is(*Tested, Primitive::IsNull))
    return say(*cast<CallInst>(Tested)->getArgOperand(0), "is null");

  if (isContract(Kind))
    return listVariables(M, Check);
  const auto *Test = dyn_cast<ICmpInst>(Holds);
  if (!Test || !isa<ConstantInt>(Test->getOperand(1)))
    return "";
  const Value &Left = *Test->getOperand(0);
  std::string Number = toString(M.valueOf(Left), 10, /*Signed=*/true);
  switch (Kind) {
  case PropertyKind::Division:
    return say(Left, "is 0");
  case PropertyKind::Shift:
    return Test->isUnsigned() ? "the count is " + Number : "";
  default:
    return "";
  }
}

} // namespace hornbeam::execute
