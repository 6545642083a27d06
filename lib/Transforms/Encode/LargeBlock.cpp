//===- LargeBlock.cpp - All paths between cut points at once --------------===//

#include "Encode/LargeBlock.h"
#include "llvm/ADT/STLExtras.h"
#include <set>

namespace hornbeam {

using Kind = Command::Kind;

/// Depth-first from \p Source. \p Follow says whether to descend along an edge,
/// given whether it is a back edge. Returns the blocks in post-order.
static std::vector<unsigned> search(const Procedure &Proc, unsigned Source,
                                    function_ref<bool(unsigned, bool)> Follow) {
  std::vector<unsigned> Order;
  std::vector<bool> Seen(Proc.Blocks.size()), IsOpen(Proc.Blocks.size());
  std::vector<std::pair<unsigned, size_t>> Stack{{Source, 0}};
  Seen[Source] = IsOpen[Source] = true;
  while (!Stack.empty()) {
    auto &[Current, Done] = Stack.back();
    const std::vector<Block::Edge> &Edges = Proc.Blocks[Current].Edges;
    if (Done == Edges.size()) {
      IsOpen[Current] = false;
      Order.push_back(Current);
      Stack.pop_back();
      continue;
    }
    unsigned Next = Edges[Edges.size() - ++Done].To;
    if (Follow(Next, IsOpen[Next]) && !Seen[Next]) {
      Seen[Next] = IsOpen[Next] = true;
      Stack.emplace_back(Next, 0);
    }
  }
  return Order;
}

std::vector<unsigned> findCutPoints(const Procedure &Proc) {
  std::vector<bool> IsCut(Proc.Blocks.size());
  std::vector<unsigned> Order =
      search(Proc, Procedure::Entry, [&](unsigned To, bool IsBack) {
        IsCut[To] = IsCut[To] || IsBack;
        return true;
      });
  llvm::erase_if(Order, [&](unsigned Id) { return !IsCut[Id]; });
  std::reverse(Order.begin(), Order.end());
  return Order;
}

std::vector<unsigned> findBreaks(const Procedure &Proc,
                                 ArrayRef<unsigned> CutPoints) {
  constexpr size_t MaxSites = 32;
  std::vector<size_t> SitesBefore(Proc.Blocks.size());
  std::set<unsigned> IsCut(CutPoints.begin(), CutPoints.end());
  std::vector<unsigned> Breaks,
      Order =
          search(Proc, Procedure::Entry, [](unsigned, bool) { return true; });
  for (unsigned Id : llvm::reverse(Order)) {
    const Block &B = Proc.Blocks[Id];
    size_t Sites = IsCut.contains(Id) ? 0 : SitesBefore[Id];
    if (Sites >= MaxSites && !B.Edges.empty()) {
      Breaks.push_back(Id);
      Sites = 0;
    }
    Sites += llvm::count_if(B.Commands, [](const Command &C) {
      return C.Op == Kind::Call || C.Op == Kind::Goal;
    });
    for (const Block::Edge &Edge : B.Edges)
      SitesBefore[Edge.To] = std::max(SitesBefore[Edge.To], Sites);
  }
  return Breaks;
}

/// Folds constants, so that paths which cannot be taken are left out.
static Term fold(const Term &T) {
  if (!T.is_app() || T.num_args() == 0)
    return T;
  Terms Operands = T.operands();
  if (T.is_ite())
    return choice(Operands[0], Operands[1], Operands[2]);
  if (T.is_and() || T.is_or())
    return T.is_and() ? conjunction(Operands) : disjunction(Operands);
  if (T.is_not())
    return negation(Operands[0]);
  bool IsGround = llvm::all_of(Operands, [](const Term &Operand) {
    return Operand.is_numeral() || Operand.is_true() || Operand.is_false();
  });
  return IsGround ? simplify(T) : T;
}

/// Null if \p T needs a variable that is dead, and so has no value.
static Term evaluate(const Term &T, const TermMap<Term> &State) {
  if (T.isVariable()) {
    auto It = State.find(T);
    return It == State.end() ? Term() : It->second;
  }
  bool IsDefined = true;
  Term Result = transform(T, [&](const Term &Part) {
    if (!Part.isVariable())
      return fold(Part);
    auto It = State.find(Part);
    IsDefined &= It != State.end();
    return It == State.end() ? Part : It->second;
  })[0];
  return IsDefined ? Result : Term();
}

LargeBlock::LargeBlock(const Program &P, const Liveness &Live, unsigned Proc,
                       ArrayRef<unsigned> CutPoints, unsigned Source,
                       TermMap<Term> State)
    : P(P), Live(Live), Proc(Proc) {
  const Procedure &Code = P.Procedures[Proc];
  std::vector<bool> IsEnd(Code.Blocks.size());
  IsEnd[Procedure::Exit] = true;
  for (unsigned Cut : CutPoints)
    IsEnd[Cut] = true;

  std::map<unsigned, std::vector<Incoming>> Pending;
  std::vector<unsigned> Order =
      search(Code, Source, [&](unsigned To, bool) { return !IsEnd[To]; });
  for (unsigned Id : llvm::reverse(Order)) {
    if (Id == Source)
      Nodes.push_back({{}, 0, boolean(true), {}, std::exchange(State, {})});
    else if (auto Edges = Pending.extract(Id))
      addNode(Id, std::move(Edges.mapped()));
    else
      continue;
    for (const Command &C : Code.Blocks[Id].Commands)
      execute(C, Nodes.back());
    for (const auto &[Guard, To] : Code.Blocks[Id].Edges)
      if (Term Taken = evaluate(Guard, Nodes.back().State); !Taken.is_false())
        Pending[To].push_back({static_cast<unsigned>(Nodes.size() - 1), Taken});
  }

  for (auto &[Id, Edges] : Pending) {
    addNode(Id, std::move(Edges));
    Arrivals.push_back({Id,
                        {static_cast<unsigned>(Nodes.size() - 1), 0},
                        std::move(Nodes.back().State)});
  }
}

Term LargeBlock::between(unsigned Dominator, unsigned Id) const {
  Terms Steps;
  for (; Id != Dominator; Id = Nodes[Id].Dominator)
    Steps.push_back(Nodes[Id].Entered);
  // Nested from the top, so that paths with a common start share terms.
  Term Result = boolean(true);
  for (const Term &Step : llvm::reverse(Steps))
    Result = conjunction({Result, Step});
  return Result;
}

/// Recognises the two arms of a branch, which is the common join.
static Term eitherOf(ArrayRef<Term> Conditions) {
  if (Conditions.size() == 2 && same(Conditions[0], negation(Conditions[1])))
    return boolean(true);
  return disjunction(Conditions);
}

void LargeBlock::addNode(unsigned BlockId, std::vector<Incoming> Edges) {
  Node New;
  New.Dominator = Edges.front().From;
  for (const Incoming &Edge : Edges)
    for (unsigned Other = Edge.From; Other != New.Dominator;) {
      unsigned &Later = Other > New.Dominator ? Other : New.Dominator;
      Later = Nodes[Later].Dominator;
    }

  Terms Taken;
  for (const Incoming &Edge : Edges)
    Taken.push_back(
        conjunction({between(New.Dominator, Edge.From), Edge.Guard}));
  New.Entered = eitherOf(Taken);

  for (const Term &Variable : Live.liveAt(Proc, BlockId)) {
    Term Value = Nodes[Edges.back().From].State.at(Variable);
    for (size_t I = Edges.size() - 1; I-- > 0;)
      Value = choice(Taken[I], Nodes[Edges[I].From].State.at(Variable), Value);
    New.State.emplace(Variable, Value);
  }
  New.Edges = std::move(Edges);
  Nodes.push_back(std::move(New));
}

Terms LargeBlock::havoc(ArrayRef<Term> Variables, TermMap<Term> &State) {
  Terms Values = freshCopies(Variables);
  for (auto [Variable, Value] : llvm::zip_equal(Variables, Values)) {
    State[Variable] = Value;
    if (auto It = P.Ranges.find(Variable); It != P.Ranges.end())
      Ranges.emplace(Value, substitute(It->second, Variable, Value));
  }
  return Values;
}

void LargeBlock::execute(const Command &C, Node &Here) {
  Action Done{&C, {}, {}};
  bool IsCall = C.Op == Kind::Call;
  for (const Term &Value :
       IsCall ? concat({C.Values, Live.globalsIn(C.Id)}) : C.Values)
    Done.Values.push_back(evaluate(Value, Here.State));

  if (C.Op == Kind::Assign) {
    for (auto [Target, Value] : llvm::zip_equal(C.Targets, Done.Values)) {
      if (Value.isNull())
        Here.State.erase(Target);
      else
        Here.State[Target] = Value;
    }
  } else if (C.Op == Kind::Havoc) {
    havoc(C.Targets, Here.State);
  } else if (C.Op == Kind::Copy &&
             llvm::any_of(Done.Values, std::mem_fn(&Term::isNull))) {
    Here.State.erase(C.Targets.front());
  } else {
    if (C.Op == Kind::Copy)
      Done.Results = havoc(C.Targets, Here.State);
    if (IsCall)
      Done.Results =
          havoc(concat({C.Targets, Live.globalsOut(C.Id)}), Here.State);
    if (IsCall || C.Op == Kind::Goal)
      Sites.push_back(
          {static_cast<unsigned>(Nodes.size() - 1), Here.Actions.size()});
    Here.Actions.push_back(std::move(Done));
  }
}

LargeBlock::Path LargeBlock::pathTo(Point Target) const {
  std::vector<bool> Leads(Target.Node + 1), Dominates(Target.Node + 1);
  Leads[Target.Node] = Dominates[Target.Node] = true;
  for (unsigned Id = Target.Node; Id > 0; --Id) {
    for (const Incoming &Edge : Nodes[Id].Edges)
      Leads[Edge.From] = Leads[Edge.From] || Leads[Id];
    if (Dominates[Id])
      Dominates[Nodes[Id].Dominator] = true;
  }

  // The target's dominators are certain, so guards start from the nearest one.
  Path Result;
  Terms Guards(Target.Node + 1), Required;
  for (unsigned Id = 0; Id <= Target.Node; ++Id) {
    if (!Leads[Id])
      continue;
    const Node &N = Nodes[Id];
    Guards[Id] = Dominates[Id] ? boolean(true)
                               : conjunction({Guards[N.Dominator], N.Entered});
    if (Dominates[Id])
      Required.push_back(N.Entered);
    for (const Action &A : ArrayRef(N.Actions).take_front(
             Id == Target.Node ? Target.Position : N.Actions.size()))
      Result.Actions.push_back({Guards[Id], &A});
  }
  Result.Condition = conjunction(Required);
  return Result;
}

} // namespace hornbeam
