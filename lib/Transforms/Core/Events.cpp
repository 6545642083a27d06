//===- Events.cpp - What a trace can tell of a program --------------------===//

#include "Core/Events.h"
#include "Core/Hints.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/CFG.h"

using namespace llvm;

namespace hornbeam {

using namespace core;

std::string describeCallOf(StringRef Function) {
  return ("calling '" + Function + "'").str();
}

bool isInSource(const Instruction &I) {
  return I.getDebugLoc() && I.getDebugLoc().getLine() != 0 &&
         !hasMark(I, Mark::Hidden);
}

/// \p Shown gives the value, and \p Named its name.
static Event::Label label(const Value &Shown, const Value &Named) {
  Variable Source = variableOf(Named);
  if (Source.Name.empty() && !is(Named, Primitive::Input) &&
      !spellingOf(Named).Name.empty())
    Source = spellingOf(Named);
  return {&Shown, Source.Name.str(), Source.IsSigned.value_or(true)};
}

static bool isNamedNumber(const Value &V) {
  return !V.getType()->isPointerTy() && !variableOf(V).Name.empty();
}

/// The line of the first code that runs from \p Start on; 0 if there is none.
static unsigned firstLine(const BasicBlock &Start) {
  constexpr unsigned MaxJumps = 4;
  const BasicBlock *B = &Start;
  for (unsigned Jumps = 0; B && Jumps < MaxJumps;
       ++Jumps, B = B->getSingleSuccessor())
    for (const Instruction &I : *B)
      if (isInSource(I) && !isa<PHINode, AllocaInst>(I) &&
          !is(I, Primitive::End) &&
          (!I.isTerminator() || !B->getSingleSuccessor() ||
           hasMark(I, Mark::Repeats) || !textOf(I).empty()))
        return I.getDebugLoc().getLine();
  return 0;
}

// Clang swaps the targets for `!`, and splits `&&`. So a note names the line
// that a branch goes to, rather than the value of its condition.
std::optional<Event> EventTable::describeJump(const Instruction &From,
                                              const BasicBlock &To) const {
  if (StringRef Inlined = textOf(From); !Inlined.empty())
    return Event{Event::Kind::Call, &From, describeCallOf(Inlined), {}, &To};
  if (From.getNumSuccessors() < 2 || !isInSource(From) ||
      P.Properties.isAssertionAt(locate(From)))
    return std::nullopt;
  unsigned Line = firstLine(To);
  if (Line == 0 || Line == From.getDebugLoc().getLine())
    return std::nullopt;
  return Event{Event::Kind::Branch,
               &From,
               "taking the branch to line " + utostr(Line),
               {},
               &To};
}

std::optional<Event> EventTable::describeLoopEdge(const Instruction &From,
                                                  const BasicBlock &Head) {
  if (Analysed.insert(Head.getParent()).second) {
    SmallVector<Edge> Found;
    FindFunctionBackedges(*Head.getParent(), Found);
    BackEdges.insert(Found.begin(), Found.end());
    for (Edge Back : Found)
      LoopHeads.insert(Back.second);
  }
  if (!LoopHeads.contains(&Head))
    return std::nullopt;
  if (!BackEdges.contains({From.getParent(), &Head}))
    return Event{Event::Kind::LoopEntry, &From, "", {}, &Head};

  std::map<StringRef, const PHINode *> Named;
  for (const PHINode &Phi : Head.phis())
    if (isNamedNumber(Phi))
      Named.emplace(variableOf(Phi).Name, &Phi);
  Event Repeat{Event::Kind::LoopRepeat, &From, "", {}, &Head};
  for (const PHINode *Phi : make_second_range(Named))
    Repeat.Labels.push_back(label(*Phi, *Phi));
  return Repeat;
}

static std::optional<Event> describeCall(const CallInst &Call,
                                         const Function &Callee) {
  if (!isInSource(Call))
    return std::nullopt;
  Event New{Event::Kind::Call,
            &Call,
            describeCallOf(locate(Callee).Function),
            {},
            &Callee};
  for (auto [Param, Arg] : zip(Callee.args(), Call.args()))
    if (isNamedNumber(Param))
      New.Labels.push_back(label(*Arg, Param));
  return New;
}

ArrayRef<const Event *> EventTable::ofTransfer(const Instruction &From,
                                               const Value &To) {
  auto [Entry, IsNew] = Known.try_emplace({&From, &To});
  SmallVector<const Event *, 2> &Events = Entry->second;
  if (!IsNew)
    return Events;
  auto Add = [&](std::optional<Event> New) {
    if (New)
      Events.push_back(&All.emplace_back(std::move(*New)));
  };
  if (const auto *Block = dyn_cast<BasicBlock>(&To)) {
    Add(describeJump(From, *Block));
    Add(describeLoopEdge(From, *Block));
  } else {
    Add(describeCall(cast<CallInst>(From), cast<Function>(To)));
  }
  return Events;
}

const Event &EventTable::ofValue(const Instruction &I) {
  SmallVector<const Event *, 2> &Events = Known[{&I, nullptr}];
  if (Events.empty()) {
    Event::Kind Kind = isa<LoadInst>(I)          ? Event::Kind::Read
                       : is(I, Primitive::Input) ? Event::Kind::Input
                                                 : Event::Kind::Arbitrary;
    Events.push_back(
        &All.emplace_back(Event{Kind, &I, textOf(I).str(), {label(I, I)}}));
  }
  return *Events.front();
}

} // namespace hornbeam
