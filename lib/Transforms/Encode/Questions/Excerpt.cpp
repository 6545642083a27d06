//===- Excerpt.cpp - A goal in a small context ----------------------------===//

#include "Encode/Questions/Excerpt.h"
#include "llvm/ADT/SetVector.h"
#include <map>

using namespace llvm;

namespace hornbeam {

using Kind = Command::Kind;

CallGraph::CallGraph(const Program &Whole)
    : Nodes(Whole.Procedures.size()), Whole(Whole) {
  SetVector<unsigned> Pending;
  for (unsigned Proc = 0; Proc < Nodes.size(); ++Proc) {
    describe(Proc);
    Pending.insert(Proc);
  }
  while (!Pending.empty()) {
    const Node &Callee = Nodes[Pending.pop_back_val()];
    for (unsigned Caller : Callee.Callers)
      for (const Term &Global : Callee.Written)
        if (Nodes[Caller].Written.insert(Global).second)
          Pending.insert(Caller);
  }
}

void CallGraph::describe(unsigned Proc) {
  Node &Own = Nodes[Proc];
  Terms Values;
  for (const Block &B : Whole.Procedures[Proc].Blocks) {
    Own.Commands += B.Commands.size();
    for (const Command &C : B.Commands) {
      if (C.Op == Kind::Call)
        Nodes[C.Id].Callers.insert(Proc);
      if (C.Op == Kind::Goal)
        Own.Goals.insert(C.Id);
      if (C.Op != Kind::Note)
        append(Values, C.Values);
      for (const Term &Target : C.Targets)
        if (Whole.Globals.contains(Target))
          Own.Written.insert(Target);
    }
    for (const Block::Edge &Edge : B.Edges)
      Values.push_back(Edge.Guard);
  }
  copy_if(variablesOf(Values), std::back_inserter(Own.Read),
          [&](const Term &Each) { return Whole.Globals.contains(Each); });
}

std::vector<unsigned> CallGraph::entriesOf(const Question &Asked) const {
  std::vector<unsigned> Entries;
  SetVector<unsigned> Above;
  Above.insert(Asked.Home);
  for (size_t Next = 0; Next < Above.size(); ++Next) {
    bool IsEntry = Above[Next] == 0;
    for (unsigned Caller : Nodes[Above[Next]].Callers) {
      if (Asked.Scope.contains(Caller))
        Above.insert(Caller);
      else
        IsEntry = true;
    }
    if (IsEntry)
      Entries.push_back(Above[Next]);
  }
  return Entries;
}

Program CallGraph::excerpt(const Question &Asked) const {
  Program Part{{{"start"}}, {}, {}, {"goal"}};
  std::map<unsigned, unsigned> Numbers;
  Terms Read;
  for (unsigned Proc : Asked.Scope) {
    Numbers[Proc] = Part.Procedures.size();
    Part.Procedures.push_back(Whole.Procedures[Proc]);
    for (const Term &Global : Nodes[Proc].Read)
      if (Part.Globals.insert(Global).second)
        Read.push_back(Global);
  }

  auto Adapt = [&](Command &C) {
    if (C.Op == Kind::Goal) {
      C.Id = 0;
    } else if (C.Op == Kind::Call && Numbers.contains(C.Id)) {
      C.Id = Numbers[C.Id];
    } else if (C.Op == Kind::Call) {
      C.Op = Kind::Havoc;
      C.Values.clear();
      copy_if(Read, std::back_inserter(C.Targets), [&](const Term &Global) {
        return Nodes[C.Id].Written.contains(Global);
      });
    }
  };
  for (auto [Proc, Number] : Numbers)
    for (Block &B : Part.Procedures[Number].Blocks) {
      std::erase_if(B.Commands, [&](const Command &C) {
        return C.Op == Kind::Note ||
               (C.Op == Kind::Goal &&
                (C.Id != Asked.Goal || Proc != Asked.Home));
      });
      for_each(B.Commands, Adapt);
    }

  std::vector<Block> &Start = Part.Procedures[0].Blocks;
  Term Choice = freshVariable("entry", context().int_sort());
  Start[Procedure::Entry].Commands = {{Kind::Havoc, {Choice}}};
  for (unsigned Entry : entriesOf(Asked)) {
    const Procedure &Callee = Whole.Procedures[Entry];
    Terms Args = freshCopies(Callee.Params);
    auto Number = static_cast<unsigned>(Start.size());
    Start[Procedure::Entry].Edges.push_back(
        {Choice == integer(Number), Number});
    Start.push_back(
        {{{Kind::Havoc, Args},
          {Kind::Call, freshCopies(Callee.Results), Args, Numbers[Entry]}}});
  }
  return Part;
}

} // namespace hornbeam
