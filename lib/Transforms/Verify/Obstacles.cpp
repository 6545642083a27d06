//===- Obstacles.cpp - What an open property waits for --------------------===//

#include "Verify/Obstacles.h"
#include "Core/Hints.h"
#include "Report/Advice.h"
#include "Verify/Facts.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/CycleInfo.h"

using namespace llvm;

namespace hornbeam {
namespace {

/// The conjuncts that say of \p Phi what its type does not.
std::vector<std::string> describeRange(const PHINode &Phi, const Facts &Known) {
  auto Found = Known.Integers.find(&Phi);
  core::Variable Source = core::variableOf(Phi);
  if (Found == Known.Integers.end() || Source.Name.empty())
    return {};
  bool IsSigned = Source.IsSigned.value_or(true);
  auto Ends = [&](const ConstantRange &Range) {
    return std::pair(
        toString(IsSigned ? Range.getSignedMin() : Range.getUnsignedMin(), 10,
                 IsSigned),
        toString(IsSigned ? Range.getSignedMax() : Range.getUnsignedMax(), 10,
                 IsSigned));
  };
  auto [Least, Most] = Ends(Found->second);
  auto [Bottom, Top] =
      Ends(ConstantRange::getFull(Found->second.getBitWidth()));
  std::string Name = Source.Name.str();
  if (Least == Most)
    return {Name + " == " + Least};
  std::vector<std::string> Parts;
  if (Least != Bottom)
    Parts.push_back(Name + " >= " + Least);
  if (Most != Top)
    Parts.push_back(Name + " <= " + Most);
  return Parts;
}

class Adviser {
public:
  explicit Adviser(const Task &Work) : Work(Work), Graph(Work.Graph.get()) {}

  std::vector<Note> adviseOn(PropertyId Id) {
    // What is further away than this says little of the property.
    constexpr size_t MaxLookedAt = 400;
    std::optional<Note> Cycle, Outside;
    Dependence::Slice Seen = Graph.emptySlice();
    for (const CallInst *Check : Graph.placesOf(Id)) {
      if (!core::is(*Check, core::Primitive::Check))
        continue;
      std::vector<unsigned> Nearest = Graph.grow(Seen, *Check);
      for (unsigned Number : ArrayRef(Nearest).take_front(MaxLookedAt)) {
        const auto *I = dyn_cast_or_null<Instruction>(Graph[Number].Of);
        if (I && !Cycle)
          Cycle = isa<PHINode, StoreInst>(I) ? onLoop(*I) : onRecursion(*I);
        if (I && !Outside)
          Outside = onMissingBody(*I);
      }
    }
    std::vector<Note> Advice;
    for (const std::optional<Note> &Each : {Cycle, Outside})
      if (Each)
        Advice.push_back(*Each);
    return Advice;
  }

private:
  std::optional<Note> onLoop(const Instruction &Change) {
    auto [Entry, IsNew] = Loops.try_emplace(Change.getFunction());
    if (IsNew)
      Entry->second.compute(const_cast<Function &>(*Change.getFunction()));
    const Cycle *Loop = Entry->second.getCycle(Change.getParent());
    if (!Loop ||
        (isa<PHINode>(Change) && Loop->getHeader() != Change.getParent()))
      return std::nullopt;
    for (const BasicBlock *Latch : predecessors(Loop->getHeader()))
      if (Loop->contains(Latch) && isInSource(*Latch->getTerminator()))
        return Note{locate(*Latch->getTerminator()),
                    "this loop may need a hornbeam_invariant; " +
                        describeInvariant(*Loop->getHeader())};
    return std::nullopt;
  }

  std::string describeInvariant(const BasicBlock &Head) const {
    std::vector<std::string> Parts;
    if (Work.Book.Known)
      for (const PHINode &Phi : Head.phis())
        append_range(Parts, describeRange(Phi, *Work.Book.Known));
    return Parts.empty() ? "none was found"
                         : "the best one found is " + join(Parts, " && ");
  }

  static std::optional<Note> onRecursion(const Instruction &I) {
    const auto *Call = dyn_cast<CallInst>(&I);
    if (!Call || Call->getCalledFunction() != I.getFunction())
      return std::nullopt;
    SourceLocation Where = locate(*I.getFunction());
    return Note{Where, "'" + Where.Function +
                           "' is recursive, and may need a hornbeam_ensures"};
  }

  static std::optional<Note> onMissingBody(const Instruction &I) {
    StringRef Name = core::textOf(I);
    if (!core::is(I, core::Primitive::Input) || Name.starts_with("__") ||
        Name.starts_with("nondet_") || Name.contains(' '))
      return std::nullopt;
    return Note{{}, adviseOnMissingBody(Name)};
  }

  const Task &Work;
  const Dependence &Graph;
  std::map<const Function *, CycleInfo> Loops;
};

} // namespace

void pointAtObstacles(const Task &Work) {
  // Each takes a walk through the program, and nobody reads more.
  constexpr unsigned MaxAdvised = 200;
  if (!Work.Book.hasOpen())
    return;
  Adviser Source(Work);
  unsigned Advised = 0;
  for (PropertyId Id : seq<PropertyId>(Work.Book.size()))
    if (Work.Book.isOpen(Id) && Advised++ < MaxAdvised)
      Work.Book.advise(Id, Source.adviseOn(Id));
}

} // namespace hornbeam
