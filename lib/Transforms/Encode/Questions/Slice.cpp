//===- Slice.cpp - Data dependence, and weak control closure --------------===//
//
// A branch is kept if it has disjoint paths to two different kept blocks. That
// is the weak control closure of Danicic et al., which needs no
// post-dominators, and so no path to an exit. Variables are followed without
// regard to order.
//
//===----------------------------------------------------------------------===//

#include "Encode/Questions/Slice.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include <optional>

using namespace llvm;

namespace hornbeam {
namespace {

using Kind = Command::Kind;

class Slicer {
public:
  explicit Slicer(Program &Code) : Code(Code) {
    for (unsigned Proc = 0; Proc < Code.Procedures.size(); ++Proc)
      Parts.push_back({std::vector<Node>(Code.Procedures[Proc].Blocks.size())});
    for (unsigned Proc = 0; Proc < Parts.size(); ++Proc)
      index(Proc);
  }

  void run() {
    for (const Site &Goal : Goals)
      keep(Goal);
    while (std::exchange(HasGrown, false))
      forEachPart([&](unsigned Proc) { addControl(Proc); });
    // These come last, so that no branch is kept for their sake.
    forEachPart([&](unsigned Proc) { addIncidentalAssumptions(Proc); });
    forEachPart([&](unsigned Proc) { addChoices(Proc); });
    for (unsigned Proc = 0; Proc < Parts.size(); ++Proc)
      rebuild(Proc);
    for (Procedure &Proc : Code.Procedures)
      for (Terms *Interface : {&Proc.Params, &Proc.Results})
        *Interface = whereNeeded(*Interface, *Interface);
  }

private:
  struct Site {
    unsigned Proc, BlockId;
    const Command *Of;
    /// For a definition: which of the targets, or of the callee's parameters.
    size_t Position = 0;
    bool IsParameter = false;
  };
  /// What is known of a block.
  struct Node {
    std::vector<unsigned> Predecessors;
    bool IsKept = false, KeepsGuards = false;
    /// A kept block that it is, or leads to through dropped ones.
    std::optional<unsigned> Next;
  };
  /// The same for a procedure.
  struct Part {
    std::vector<Node> Nodes;
    std::vector<Site> Calls;
    bool IsKept = false;
  };
  /// How a value is related to the variables that are needed.
  struct Relation {
    bool Touches = false, IsDetermined = true;
  };

  void forEachPart(function_ref<void(unsigned)> Visit) {
    for (unsigned Proc = 0; Proc < Parts.size(); ++Proc)
      if (Parts[Proc].IsKept) {
        Relations.clear();
        label(Proc);
        Visit(Proc);
      }
  }

  void index(unsigned Proc) {
    for (auto [Number, B] : enumerate(Code.Procedures[Proc].Blocks)) {
      auto Id = static_cast<unsigned>(Number);
      for (const Block::Edge &Edge : B.Edges)
        Parts[Proc].Nodes[Edge.To].Predecessors.push_back(Id);
      for (const Command &C : B.Commands) {
        for (auto [Position, Target] : enumerate(C.Targets))
          Definitions[Target].push_back({Proc, Id, &C, Position});
        if (C.Op == Kind::Goal)
          Goals.push_back({Proc, Id, &C});
        if (C.Op != Kind::Call)
          continue;
        Parts[C.Id].Calls.push_back({Proc, Id, &C});
        for (auto [Position, Param] : enumerate(Code.Procedures[C.Id].Params))
          Definitions[Param].push_back({Proc, Id, &C, Position, true});
      }
    }
  }

  // Data.

  void need(ArrayRef<Term> Values) {
    for (const Term &Variable : variablesOf(Values))
      if (Needed.insert(Variable).second) {
        HasGrown = true;
        for (const Site &Each : definitionsOf(Variable))
          keepDefinition(Each);
      }
  }

  ArrayRef<Site> definitionsOf(const Term &Variable) const {
    auto It = Definitions.find(Variable);
    return It == Definitions.end() ? ArrayRef<Site>() : ArrayRef(It->second);
  }

  void keepDefinition(const Site &At) {
    keep(At);
    if (At.IsParameter || At.Of->Op == Kind::Assign)
      need(At.Of->Values[At.Position]);
    else if (At.Of->Op == Kind::Call)
      need(Code.Procedures[At.Of->Id].Results[At.Position]);
  }

  void keep(const Site &At) {
    if (!Kept.insert(At.Of).second)
      return;
    keepBlock(At.Proc, At.BlockId);
    if (At.Of->Op == Kind::Call)
      keepBlock(At.Of->Id, Procedure::Entry);
    else if (At.Of->Op != Kind::Assign)
      need(At.Of->Values);
  }

  void keepBlock(unsigned Proc, unsigned Id) {
    HasGrown |= !std::exchange(Parts[Proc].Nodes[Id].IsKept, true);
    if (std::exchange(Parts[Proc].IsKept, true))
      return;
    keepBlock(Proc, Procedure::Entry);
    for (const Site &Call : Parts[Proc].Calls)
      keep(Call);
  }

  /// It looks through the variables that only name a term.
  Relation relate(ArrayRef<Term> Values) {
    Relation All;
    for (const Term &Variable : variablesOf(Values)) {
      auto [It, IsNew] =
          Relations.try_emplace(Variable, Relation{false, false});
      Relation &Own = It->second;
      ArrayRef<Site> Sites = definitionsOf(Variable);
      if (Needed.contains(Variable))
        Own = {true, true};
      else if (IsNew && Sites.size() == 1 && Sites[0].Of->Op == Kind::Assign &&
               !Code.Globals.contains(Variable))
        Own = relate(Sites[0].Of->Values[Sites[0].Position]);
      All.Touches |= Own.Touches;
      All.IsDetermined &= Own.IsDetermined;
    }
    return All;
  }

  // Control.

  /// Sets each Next. Paths to different ones are disjoint.
  void label(unsigned Proc) {
    std::vector<Node> &Nodes = Parts[Proc].Nodes;
    std::vector<unsigned> Labelled;
    for (auto [Id, Each] : enumerate(Nodes)) {
      Each.Next.reset();
      if (Each.IsKept)
        Labelled.push_back(Each.Next.emplace(Id));
    }
    for (size_t Done = 0; Done < Labelled.size(); ++Done)
      for (unsigned Before : Nodes[Labelled[Done]].Predecessors)
        if (!Nodes[Before].Next) {
          Nodes[Before].Next = Nodes[Labelled[Done]].Next;
          Labelled.push_back(Before);
        }
  }

  /// The labels of a block's successors.
  SmallSetVector<unsigned, 2> waysOn(unsigned Proc, const Block &From) const {
    SmallSetVector<unsigned, 2> Ways;
    for (const Block::Edge &Edge : From.Edges)
      if (std::optional<unsigned> Next = Parts[Proc].Nodes[Edge.To].Next)
        Ways.insert(*Next);
    return Ways;
  }

  void addControl(unsigned Proc) {
    for (auto [Number, B] : enumerate(Code.Procedures[Proc].Blocks)) {
      auto Id = static_cast<unsigned>(Number);
      Node &Own = Parts[Proc].Nodes[Id];
      size_t Ways = waysOn(Proc, B).size();
      for (const Command &C : B.Commands) {
        if (C.Op == Kind::Call && Kept.contains(&C) && Ways > 0)
          keepBlock(C.Id, Procedure::Exit);
        if (C.Op == Kind::Assume && !C.IsIncidental && Own.Next &&
            relate(C.Values).Touches)
          keep({Proc, Id, &C});
      }
      if (Own.KeepsGuards || Ways == 0)
        continue;
      Terms Guards;
      // A branch with only one way that matters is an assumption.
      bool Rejects = B.Edges.size() == 1;
      for (const Block::Edge &Edge : B.Edges) {
        Guards.push_back(Edge.Guard);
        Rejects |= !Parts[Proc].Nodes[Edge.To].Next;
      }
      if (Ways > 1 || (Rejects && relate(Guards).Touches)) {
        Own.KeepsGuards = true;
        keepBlock(Proc, Id);
        need(Guards);
      }
    }
  }

  void addIncidentalAssumptions(unsigned Proc) {
    for (auto [Id, B] : enumerate(Code.Procedures[Proc].Blocks))
      for (const Command &C : B.Commands)
        if (C.Op == Kind::Assume && Parts[Proc].Nodes[Id].Next &&
            relate(C.Values).IsDetermined)
          keep({Proc, static_cast<unsigned>(Id), &C});
  }

  /// Afterwards each dropped block leads to at most one kept block first.
  void addChoices(unsigned Proc) {
    for (HasGrown = true; std::exchange(HasGrown, false); label(Proc))
      for (auto [Id, B] : enumerate(Code.Procedures[Proc].Blocks))
        if (waysOn(Proc, B).size() > 1)
          keepBlock(Proc, Id);
  }

  // The result.

  Terms whereNeeded(ArrayRef<Term> Variables, ArrayRef<Term> Beside) const {
    Terms Some;
    for (auto [Variable, Each] : zip_equal(Variables, Beside))
      if (Needed.contains(Variable))
        Some.push_back(Each);
    return Some;
  }

  Command narrowed(Command C) const {
    if (C.Op == Kind::Call) {
      C.Values = whereNeeded(Code.Procedures[C.Id].Params, C.Values);
      C.Targets = whereNeeded(Code.Procedures[C.Id].Results, C.Targets);
      return C;
    }
    if (C.Op == Kind::Assign)
      C.Values = whereNeeded(C.Targets, C.Values);
    C.Targets = whereNeeded(C.Targets, C.Targets);
    return C;
  }

  void rebuild(unsigned Proc) {
    const std::vector<Node> &Nodes = Parts[Proc].Nodes;
    for (auto [Own, B] : zip_equal(Nodes, Code.Procedures[Proc].Blocks)) {
      Block New;
      for (const Command &C : B.Commands)
        if (Kept.contains(&C))
          New.Commands.push_back(narrowed(C));
      if (Own.KeepsGuards) {
        for (const Block::Edge &Edge : B.Edges)
          if (std::optional<unsigned> Next = Nodes[Edge.To].Next)
            New.Edges.push_back({Edge.Guard, *Next});
      } else if (Own.IsKept) {
        chooseFreely(New, waysOn(Proc, B).getArrayRef());
      }
      B = std::move(New);
    }
  }

  static void chooseFreely(Block &From, ArrayRef<unsigned> Ways) {
    Term NoneSoFar = boolean(true);
    for (unsigned To : Ways) {
      Term IsChosen = boolean(true);
      if (To != Ways.back()) {
        IsChosen = freshVariable("way", context().bool_sort());
        From.Commands.push_back({Kind::Havoc, {IsChosen}});
      }
      From.Edges.push_back({conjunction({NoneSoFar, IsChosen}), To});
      NoneSoFar = conjunction({NoneSoFar, negation(IsChosen)});
    }
  }

  Program &Code;
  std::vector<Part> Parts;
  std::vector<Site> Goals;
  TermMap<std::vector<Site>> Definitions;

  TermSet Needed;
  DenseSet<const Command *> Kept;
  TermMap<Relation> Relations;
  bool HasGrown = false;
};

} // namespace

void slice(Program &Code) { Slicer(Code).run(); }

} // namespace hornbeam
