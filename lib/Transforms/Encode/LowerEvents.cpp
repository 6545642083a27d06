//===- LowerEvents.cpp - What reports need to know ------------------------===//

#include "Lowering.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace hornbeam {

static bool isNumber(const Value &V) {
  return V.getType()->isIntegerTy() || V.getType()->isFloatingPointTy();
}

static bool isInSource(const Instruction &I) {
  return I.getDebugLoc() && I.getDebugLoc().getLine() != 0 &&
         !I.hasMetadata(marker::Hidden);
}

void FunctionLowering::noteLoopEdge(const Instruction &From,
                                    const BasicBlock &Head) {
  bool Repeats = BackEdges.contains({From.getParent(), &Head});
  Event Arrival{Repeats ? Event::Kind::LoopRepeat : Event::Kind::LoopEntry,
                &From,
                "",
                {},
                &Head};
  std::map<StringRef, const PHINode *> Named;
  SourcePoint Point{locate(From), {}};
  for (const PHINode &Phi : Head.phis()) {
    Point.Updated.merge(toSet(Shared.targets(Values[&Phi])));
    if (StringRef Name = Shared.Signs.sourceName(&Phi);
        Repeats && !Name.empty() && isNumber(Phi))
      Named.emplace(Name, &Phi);
  }
  if (Repeats && isInSource(From))
    E.Result.Points[{Shared.Interfaces.at(&F).Id, Blocks[&Head]}] = Point;

  Terms Shown;
  for (auto [Name, Phi] : Named) {
    Arrival.Labels.push_back(
        {Name.str(), Phi->getType(), Shared.Signs.isSignedInSource(Phi)});
    Shown.push_back(Values[Phi].front().Bits.T);
  }
  E.note(std::move(Arrival), Shown);
}

/// The line of the first code that runs from \p Start on; 0 if there is none.
static unsigned firstLine(const BasicBlock &Start) {
  constexpr unsigned MaxJumps = 4;
  const BasicBlock *B = &Start;
  for (unsigned Jumps = 0; B && Jumps < MaxJumps;
       ++Jumps, B = B->getSingleSuccessor())
    for (const Instruction &I : *B)
      if (isInSource(I) && !isa<PHINode>(I) && !I.isLifetimeStartOrEnd() &&
          (!I.isTerminator() || !B->getSingleSuccessor() ||
           I.hasMetadata(LLVMContext::MD_loop) ||
           I.hasMetadata(marker::Inlined)))
        return I.getDebugLoc().getLine();
  return 0;
}

// Clang swaps the targets for `!`, and splits `&&`. So a note names the line
// that a branch goes to, rather than the value of its condition.
void FunctionLowering::noteJump(const Instruction &From, const BasicBlock &To) {
  if (const auto *Callee =
          dyn_cast_or_null<DISubprogram>(From.getMetadata(marker::Inlined)))
    return E.note({Event::Kind::Call,
                   &From,
                   "calling '" + Callee->getName().str() + "'",
                   {},
                   &To});
  if (From.getNumSuccessors() < 2 || !isInSource(From) ||
      E.Source.Properties.isAssertionAt(locate(From)))
    return;
  if (unsigned Line = firstLine(To);
      Line != 0 && Line != From.getDebugLoc().getLine())
    E.note({Event::Kind::Branch,
            &From,
            "taking the branch to line " + utostr(Line),
            {},
            &To});
}

void FunctionLowering::noteCall(const CallBase &Call, const Function &Callee) {
  if (!isInSource(Call))
    return;
  Event New{Event::Kind::Call,
            &Call,
            "calling '" + locate(Callee).Function + "'",
            {},
            &Callee};
  Terms Shown;
  for (const Argument &Param : Callee.args())
    if (StringRef Name = Shared.Signs.sourceName(&Param);
        !Name.empty() && isNumber(Param) &&
        !isa<UndefValue>(Call.getArgOperand(Param.getArgNo()))) {
      New.Labels.push_back(
          {Name.str(), Param.getType(), Shared.Signs.isSignedInSource(&Param)});
      Shown.push_back(
          value(Call.getArgOperand(Param.getArgNo())).front().Bits.T);
    }
  E.note(std::move(New), Shown);
}

void FunctionLowering::noteValues(Event::Kind Kind, const Instruction &I,
                                  const std::string &Source,
                                  ArrayRef<Scalar> Parts) {
  Event New{Kind, &I, Source, {}};
  Terms Shown;
  auto Leaves = leavesOf(I.getType(), DL);
  for (auto [L, Part] : zip_equal(Leaves, Parts)) {
    New.Labels.push_back({Shared.Signs.sourceName(&I).str(), L.Ty,
                          Shared.Signs.isSignedInSource(&I)});
    Shown.push_back(L.isPointer() ? negation(A.isZero(Part.Bits))
                                  : Part.Bits.T);
  }
  E.note(std::move(New), Shown);
}

} // namespace hornbeam
