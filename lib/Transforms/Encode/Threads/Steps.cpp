//===- Steps.cpp - A procedure for each step of a thread ------------------===//

#include "Encode/Threads/Steps.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Kind = Command::Kind;

/// Inlining can double the code at each level, and the steps share much of it.
constexpr size_t MaxBlocks = 200000;

/// Null unless \p B ends with a command of this kind.
const Command *lastOf(const Block &B, Kind Op) {
  return !B.Commands.empty() && B.Commands.back().Op == Op ? &B.Commands.back()
                                                           : nullptr;
}

class Cutter {
public:
  Cutter(Program &P, function_ref<Term(int)> Position)
      : P(P), Position(Position), Yields(P.Procedures.size()),
        IsOpen(P.Procedures.size()) {}

  void run() {
    findYielding();
    for (ThreadCode &Each : P.Threads) {
      Flat.clear();
      cut(Each, inlineProcedure(Each.Root));
    }
    for (unsigned Proc = 0; Proc < Yields.size(); ++Proc)
      if (Yields[Proc])
        dissolve(P.Procedures[Proc]);
    addDriver();
  }

private:
  /// What a step leaves in private variables matters only to the next steps of
  /// its own thread. What it leaves in shared ones matters to all.
  void addDriver() {
    std::vector<Block> &Blocks = P.Procedures.front().Blocks;
    unsigned Switch = Blocks.size();
    Blocks.push_back(
        {{{Kind::Havoc, Terms(P.Private.begin(), P.Private.end()), {}}}, {}});
    for (const ThreadCode &Each : P.Threads) {
      unsigned First = Blocks.size();
      for (const ThreadCode::Step &Step : Each.Steps) {
        Blocks[Switch].Edges.push_back(
            {boolean(true), static_cast<unsigned>(Blocks.size())});
        Blocks.push_back(
            {{{Kind::Call, {}, {}, Step.Proc}}, {{boolean(true), Switch}}});
        for (int Next : Step.Next)
          if (Next >= ThreadCode::First)
            Blocks.back().Edges.push_back(
                {boolean(true), First + Next - ThreadCode::First});
      }
    }
  }

  void findYielding() {
    for (const ThreadCode &Each : P.Threads)
      Yields[Each.Root] = true;
    for (bool Changed = true; std::exchange(Changed, false);)
      for (unsigned Proc = 0; Proc < Yields.size(); ++Proc)
        if (!Yields[Proc] &&
            llvm::any_of(P.Procedures[Proc].Blocks, [&](const Block &B) {
              const Command *Call = lastOf(B, Kind::Call);
              return lastOf(B, Kind::Yield) || (Call && Yields[Call->Id]);
            }))
          Yields[Proc] = Changed = true;
  }

  void count(size_t Blocks) {
    Made += Blocks;
    if (Made > MaxBlocks)
      throw GiveUp("its threads are too large to encode");
  }

  /// Appends it to Flat, with the callees that yield. Returns where it starts.
  unsigned inlineProcedure(unsigned Proc) {
    const Procedure &Code = P.Procedures[Proc];
    if (IsOpen[Proc])
      throw GiveUp("other threads can run within the recursion of '" +
                   Code.Name + "'");
    IsOpen[Proc] = true;
    count(Code.Blocks.size());
    unsigned First = Flat.size();
    for (const Block &B : Code.Blocks)
      for (Block::Edge &Edge : Flat.emplace_back(B).Edges)
        Edge.To += First;
    for (auto [Id, B] : llvm::enumerate(Code.Blocks)) {
      const Command *Call = lastOf(B, Kind::Call);
      if (!Call || !Yields[Call->Id])
        continue;
      const Procedure &Callee = P.Procedures[Call->Id];
      unsigned Inner = inlineProcedure(Call->Id);
      Block &Before = Flat[First + Id], &Exit = Flat[Inner + Procedure::Exit];
      Before.Commands.back() = {Kind::Assign, Callee.Params, Call->Values};
      Exit.Commands.push_back({Kind::Assign, Call->Targets, Callee.Results});
      Exit.Edges = std::exchange(Before.Edges,
                                 {{boolean(true), Inner + Procedure::Entry}});
    }
    IsOpen[Proc] = false;
    return First;
  }

  void cut(ThreadCode &Thread, unsigned Start) {
    // The blocks at which steps begin. The list grows as it is read.
    std::vector<unsigned> Starts{Start};
    auto PositionAfter = [&](const Block &B) -> int {
      auto How = static_cast<StepEnd>(B.Commands.back().Id);
      if (How != StepEnd::GoesOn)
        return How == StepEnd::Retires ? ThreadCode::Retired
                                       : ThreadCode::Paused;
      if (!llvm::is_contained(Starts, B.Edges.front().To))
        Starts.push_back(B.Edges.front().To);
      return ThreadCode::First +
             static_cast<int>(llvm::find(Starts, B.Edges.front().To) -
                              Starts.begin());
    };
    for (size_t Next = 0; Next < Starts.size(); ++Next) {
      int Own = ThreadCode::First + static_cast<int>(Next);
      Procedure Step{Thread.Name + ".step" + std::to_string(Own), {}, {}};
      std::vector<Command> &Head = Step.Blocks[Procedure::Entry].Commands;
      Head = Thread.Prologue;
      Head.push_back({Kind::Assume, {}, {Thread.Position == Position(Own)}});
      // Nothing chooses the thread that takes the program's first step.
      if (Next > 0 || Thread.Root != 0)
        llvm::append_range(Head, Thread.Announcement);

      std::set<int> Ends;
      std::vector<unsigned> Originals(Step.Blocks.size());
      llvm::DenseMap<unsigned, unsigned> Copies;
      auto CopyOf = [&](unsigned Original) {
        auto [Entry, IsNew] = Copies.try_emplace(Original, Originals.size());
        if (IsNew)
          Originals.push_back(Original);
        return Entry->second;
      };
      Step.Blocks[Procedure::Entry].Edges.push_back(
          {boolean(true), CopyOf(Starts[Next])});
      while (Step.Blocks.size() < Originals.size()) {
        Block &B =
            Step.Blocks.emplace_back(Flat[Originals[Step.Blocks.size()]]);
        if (lastOf(B, Kind::Yield)) {
          int After = *Ends.insert(PositionAfter(B)).first;
          B.Commands.back() = {
              Kind::Assign, {Thread.Position}, {Position(After)}};
          B.Edges = {{boolean(true), Procedure::Exit}};
          continue;
        }
        for (Block::Edge &Edge : B.Edges)
          Edge.To = CopyOf(Edge.To);
      }
      count(Step.Blocks.size());
      Thread.Steps.push_back(
          {static_cast<unsigned>(P.Procedures.size()), Ends});
      P.Procedures.push_back(std::move(Step));
    }
  }

  /// Its variables now belong to the threads that it was inlined in.
  void dissolve(Procedure &Code) {
    Terms Own = concat({Code.Params, Code.Results});
    for (const Block &B : Code.Blocks)
      for (const Command &C : B.Commands)
        append(Own, C.Targets);
    for (const Term &Variable : Own)
      if (P.Globals.insert(Variable).second)
        P.Private.insert(Variable);
    Code = {Code.Name, {}, {}};
  }

  Program &P;
  function_ref<Term(int)> Position;
  /// By procedure.
  std::vector<bool> Yields, IsOpen;
  /// The code of the current thread.
  std::vector<Block> Flat;
  size_t Made = 0;
};

} // namespace

void cutIntoSteps(Program &P, function_ref<Term(int)> Position) {
  Cutter(P, Position).run();
}

} // namespace hornbeam
