//===- Derivation.cpp - A derivation read as an execution -----------------===//

#include "Encode/Encoding.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

namespace {

/// Something to put in the trace: an item, or all that a step stands for.
using Task = std::variant<TraceItem, StepId>;

class TraceBuilder {
public:
  TraceBuilder(const Encoding &Clauses, const Derivation &Proof, bool WithPath,
               Trace &Result)
      : Clauses(Clauses), Proof(Proof), WithPath(WithPath), Result(Result) {}

  void run() {
    for (const Step &Current : Proof.Steps) {
      Tasks.push_back(Current.Rule == Step::Kind::Apply ? readStep(Current)
                                                        : std::vector<Task>());
      // Steps with nothing to tell are dropped, however large their subtree.
      llvm::erase_if(Tasks.back(), [&](const Task &T) {
        const auto *Id = std::get_if<StepId>(&T);
        return Id && Proof.Steps[*Id].Rule == Step::Kind::Apply &&
               Tasks[*Id].empty();
      });
    }
    size_t Hole = 0;
    Result.Items = expand(Proof.Steps.size() - 1, std::nullopt, Hole);
  }

private:
  /// The guard and the values of each event, with `false` for the values that
  /// the clause does not determine.
  struct Layout {
    Terms Flat;
    std::vector<bool> IsKnown;
  };

  const Layout &layoutOf(ClauseId Id) {
    auto [It, IsNew] = Layouts.try_emplace(Id);
    if (!IsNew)
      return It->second;
    TermSet Determined = toSet(Clauses.Clauses.Clauses[Id].Vars);
    Terms All;
    for (const ClauseStory::Item &Item : Clauses.Stories[Id].Items)
      append(All, concat({Item.Guard, Item.Values}));
    for (Term &T : All)
      T = T.isNull() ? freshVariable("dead", context().bool_sort()) : T;
    TermSet Open;
    postOrder(All, [&](const Term &T) {
      if (T.isVariable() ? !Determined.contains(T)
                         : llvm::any_of(T.operands(), [&](const Term &Part) {
                             return Open.contains(Part);
                           }))
        Open.insert(T);
    });
    for (const Term &T : All) {
      It->second.IsKnown.push_back(!Open.contains(T));
      It->second.Flat.push_back(Open.contains(T) ? boolean(false) : T);
    }
    return It->second;
  }

  std::vector<Task> readStep(const Step &Current) {
    const ClauseStory &Story = Clauses.Stories[Current.Applied];
    const Layout &Shape = layoutOf(Current.Applied);
    Terms Flat = simplifyAll(
        substituteAll(Shape.Flat, Clauses.Clauses.Clauses[Current.Applied].Vars,
                      Current.Values));

    std::vector<Task> Parts(Current.Premises.begin(),
                            Current.Premises.begin() + Story.Preceding);
    size_t Next = 0;
    for (const ClauseStory::Item &Item : Story.Items) {
      TraceItem New{nullptr, Flat[Next++]};
      for (size_t End = Next + Item.Values.size(); Next < End; ++Next)
        New.Values.push_back(Shape.IsKnown[Next] ? Flat[Next] : Term());
      if (New.Guard.is_false())
        continue;
      if (Item.IsCall) {
        Parts.emplace_back(Current.Premises[Item.Id]);
        continue;
      }
      New.What = Clauses.Events[Item.Id];
      if (New.What->isApproximation())
        Result.Approximations.push_back(New.What);
      else if (New.What->What == Event::Kind::BrokenAssumption)
        Result.BrokenAssumptions.push_back(New.What);
      else if (WithPath || !New.What->isPath())
        Parts.emplace_back(std::move(New));
    }
    return Parts;
  }

  /// The hypothesis may be a call in the middle of the iteration. What comes
  /// before it then happens for the last iteration first, on the way down.
  std::vector<Task> readLoop(const Step &Leave) {
    const Step &Enter = Proof.Steps[Leave.Premises[0]];
    size_t Hole = 0;
    std::vector<TraceItem> Before =
        expand(Leave.Premises[1], Leave.Premises[0], Hole);
    std::vector<TraceItem> After = ArrayRef(Before).drop_front(Hole);
    Before.resize(Hole);
    reindex(Before, Enter.Index, Enter.Count - 1 - Enter.Index);
    return {
        TraceItem{nullptr, {}, {}, Enter.Index, Enter.Count, std::move(Before)},
        Enter.Premises[0],
        TraceItem{nullptr, {}, {}, Enter.Index, Enter.Count, std::move(After)}};
  }

  static void reindex(std::vector<TraceItem> &Items, const Term &Index,
                      const Term &New) {
    auto Update = [&](Term &T) {
      T = T.isNull() ? T : substitute(T, Index, New);
    };
    for (TraceItem &Item : Items) {
      Update(Item.Guard);
      Update(Item.Count);
      llvm::for_each(Item.Values, Update);
      reindex(Item.Body, Index, New);
    }
  }

  /// Sets \p Hole to where \p Hypothesis falls among the items.
  std::vector<TraceItem> expand(StepId Root, std::optional<StepId> Hypothesis,
                                size_t &Hole) {
    size_t MaxTasks = WithPath ? 20000 : 500000;
    std::vector<TraceItem> Items;
    std::vector<Task> Pending{Root};
    while (!Pending.empty() && Result.IsComplete) {
      Result.IsComplete = ++TasksDone < MaxTasks;
      Task Next = std::move(Pending.back());
      Pending.pop_back();
      if (auto *Item = std::get_if<TraceItem>(&Next)) {
        if (Item->What || !Item->Body.empty())
          Items.push_back(std::move(*Item));
        continue;
      }
      StepId Id = std::get<StepId>(Next);
      if (Id == Hypothesis) {
        Hole = Items.size();
        continue;
      }
      std::vector<Task> Parts = Proof.Steps[Id].Rule == Step::Kind::Leave
                                    ? readLoop(Proof.Steps[Id])
                                    : Tasks[Id];
      llvm::append_range(Pending, llvm::reverse(Parts));
    }
    return Items;
  }

  const Encoding &Clauses;
  const Derivation &Proof;
  bool WithPath;
  Trace &Result;
  std::map<ClauseId, Layout> Layouts;
  std::vector<std::vector<Task>> Tasks;
  size_t TasksDone = 0;
};

} // namespace

Trace readDerivation(const Encoding &Clauses, const Derivation &Proof,
                     bool WithPath) {
  Trace Result;
  TraceBuilder(Clauses, Proof, WithPath, Result).run();
  return Result;
}

} // namespace hornbeam
