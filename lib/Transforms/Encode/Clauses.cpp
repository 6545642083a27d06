//===- Clauses.cpp - From guarded commands to Horn clauses ----------------===//

#include "Encode/Clauses.h"
#include "Encode/LargeBlock.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"

namespace hornbeam {
namespace {

using Kind = Command::Kind;

/// The indices at which \p Roots read an array that is built from \p Array.
Terms indicesRead(ArrayRef<Term> Roots, const Term &Array) {
  TermSet Derived{Array}, Seen;
  Terms Indices;
  postOrder(Roots, [&](const Term &T) {
    Terms Operands = T.operands();
    if (llvm::none_of(Operands, [&](auto &O) { return Derived.contains(O); }))
      return;
    if (T.is_array())
      Derived.insert(T);
    else if (T.op() == Z3_OP_SELECT && Seen.insert(Operands[1]).second)
      Indices.push_back(Operands[1]);
  });
  return Indices;
}

/// What the copies on a path say of the elements that \p Roots read. The latest
/// goes first, since it reads the earlier ones.
Terms describeCopies(ArrayRef<LargeBlock::Guarded> Actions,
                     const Terms &Roots) {
  // Each copy can double the indices.
  constexpr size_t MaxFacts = 500;
  Terms Facts;
  for (const LargeBlock::Guarded &Step : llvm::reverse(Actions)) {
    const LargeBlock::Action &A = *Step.What;
    if (A.Of->Op != Kind::Copy || Facts.size() >= MaxFacts)
      continue;
    const Term &New = A.Results[0], &Old = A.Values[0], &Source = A.Values[1];
    const Term &Low = A.Values[2], &High = A.Values[3], &Shift = A.Values[4];
    for (const Term &K : indicesRead(concat({Roots, Facts}), New))
      Facts.emplace_back(z3::select(New, K) ==
                         z3::ite(Low <= K && K < High,
                                 z3::select(Source, K + Shift),
                                 z3::select(Old, K)));
  }
  return Facts;
}

class ClauseBuilder {
public:
  explicit ClauseBuilder(const Program &P)
      : P(P), Live(P), GoalPredicates(P.Goals.size()) {}

  ProgramClauses run() {
    for (unsigned Proc = 0; Proc < P.Procedures.size(); ++Proc)
      declareProcedure(Proc);
    for (unsigned Proc = !P.Threads.empty(); Proc < P.Procedures.size();
         ++Proc) {
      std::vector<unsigned> CutPoints = findCutPoints(P.Procedures[Proc]);
      for (unsigned Cut : CutPoints)
        declareCut(Proc, Cut, ".loop");
      for (unsigned Cut : findBreaks(P.Procedures[Proc], CutPoints)) {
        declareCut(Proc, Cut, ".part");
        CutPoints.push_back(Cut);
      }
      encodeFrom(Proc, Procedure::Entry, CutPoints);
      for (unsigned Cut : CutPoints)
        encodeFrom(Proc, Cut, CutPoints);
    }
    settleCallFlags();
    if (P.Lost && GoalPredicates[*P.Lost])
      deriveAllFrom(*P.Lost);
    for (auto [Id, Goal] : llvm::enumerate(GoalPredicates))
      Result.Queries.push_back(
          Goal && Id != P.Lost
              ? std::optional(
                    add({{}, {{*Goal, {}}}, boolean(true), {}}, {1, {}}))
              : std::nullopt);
    Result.Signatures = std::move(Signatures);
    return std::move(Result);
  }

private:
  using Signature = ProcedureSignature;

  /// Where a large block starts.
  struct Origin {
    Terms Inputs;
    std::optional<Atom> Loop;
    TermMap<Term> Ranges;
  };

  PredicateId declare(std::string Name, ArrayRef<Term> Args) {
    std::replace(Name.begin(), Name.end(), '|', '_');
    // No C name has a '!', and no SMT-LIB operator a '$'.
    if (unsigned Earlier = NameCounts[Name]++)
      Name += "!" + std::to_string(Earlier);
    return Result.Clauses.addPredicate(makePredicateFor("$" + Name, Args));
  }

  void declareCut(unsigned Proc, unsigned Cut, const char *Suffix) {
    Signature &S = Signatures[Proc];
    Terms Args = concat({S.Inputs, Live.liveAt(Proc, Cut)});
    S.Loops[Cut] = declare(P.Procedures[Proc].Name + Suffix, Args);
    Result.Meanings[S.Loops[Cut]] = {Proc, Cut, Args, S.Inputs.size()};
  }

  void declareProcedure(unsigned Proc) {
    const Procedure &Code = P.Procedures[Proc];
    Signature &S = Signatures.emplace_back();
    if (Proc == 0)
      return;
    S.Inputs = concat({Code.Params, Live.globalsIn(Proc)});
    S.Outputs = concat({Code.Results, Live.globalsOut(Proc)});
    S.Summary =
        declare(Code.Name, concat({boolean(true), S.Inputs, S.Outputs}));
    Result.Meanings[S.Summary] = {
        Proc, Procedure::Exit, concat({S.Inputs, S.Outputs}), S.Inputs.size()};
    if (Live.hasGoals(Proc))
      S.Called = declare(Code.Name + ".called", S.Inputs);
  }

  Terms symbolic(ArrayRef<Term> Variables, TermMap<Term> &Ranges) const {
    Terms Values = freshCopies(Variables);
    for (auto [Variable, Value] : llvm::zip_equal(Variables, Values))
      if (auto It = P.Ranges.find(Variable); It != P.Ranges.end())
        Ranges.emplace(Value, substitute(It->second, Variable, Value));
    return Values;
  }

  void encodeFrom(unsigned Proc, unsigned Source,
                  ArrayRef<unsigned> CutPoints) {
    const Signature &S = Signatures[Proc];
    Origin From;
    From.Inputs = symbolic(S.Inputs, From.Ranges);
    Terms Variables = S.Inputs, Values = From.Inputs;
    if (Source != Procedure::Entry || Proc == 0) {
      Variables = Live.liveAt(Proc, Source);
      Values = symbolic(Variables, From.Ranges);
    }
    if (Source != Procedure::Entry)
      From.Loop = {S.Loops.at(Source), concat({From.Inputs, Values})};
    TermMap<Term> State;
    for (auto [Variable, Value] : llvm::zip_equal(Variables, Values))
      State.emplace(Variable, Value);

    LargeBlock Code(P, Live, Proc, CutPoints, Source, std::move(State));
    From.Ranges.insert(Code.ranges().begin(), Code.ranges().end());
    for (const LargeBlock::Arrival &End : Code.arrivals()) {
      bool Returns = End.BlockId == Procedure::Exit;
      Atom Head{Returns ? S.Summary : S.Loops.at(End.BlockId),
                Returns ? concat({boolean(true), From.Inputs}) : From.Inputs};
      for (const Term &Variable :
           Returns ? S.Outputs : Live.liveAt(Proc, End.BlockId))
        Head.Args.push_back(End.State.at(Variable));
      addPath(From, std::nullopt, Code.pathTo(End.At), std::move(Head));
    }
    for (LargeBlock::Point Site : Code.sites())
      encodeSite(From, S.Called, Code, Site);
  }

  void encodeSite(const Origin &From, std::optional<PredicateId> Context,
                  const LargeBlock &Code, LargeBlock::Point Site) {
    const LargeBlock::Action &A = Code.at(Site);
    if (A.Of->Op == Kind::Call) {
      if (std::optional<PredicateId> Called = Signatures[A.Of->Id].Called)
        addPath(From, Context, Code.pathTo(Site), {*Called, A.Values});
      return;
    }
    if (A.Values[0].is_false())
      return;
    std::optional<PredicateId> &Goal = GoalPredicates[A.Of->Id];
    if (!Goal)
      Goal = declare(P.Goals[A.Of->Id], {});
    LargeBlock::Path Way = Code.pathTo(Site);
    Way.Condition = conjunction({Way.Condition, A.Values[0]});
    addPath(From, Context, Way, {*Goal, {}});
  }

  void addPath(const Origin &From, std::optional<PredicateId> Context,
               const LargeBlock::Path &Way, Atom Head) {
    Clause C{std::move(Head), {}, {}, {}};
    if (Context)
      C.Body.push_back({*Context, From.Inputs});
    if (From.Loop)
      C.Body.push_back(*From.Loop);
    ClauseStory Story{static_cast<unsigned>(C.Body.size()), {}};

    Terms Constraints{Way.Condition}, NoteGuards;
    for (const auto &[Guard, A] : Way.Actions) {
      if (A->Of->Op == Kind::Assume) {
        Constraints.push_back(implication(Guard, A->Values[0]));
      } else if (A->Of->Op == Kind::Call) {
        Story.Items.push_back(
            {Guard, true, static_cast<unsigned>(C.Body.size()), {}});
        C.Body.push_back({Signatures[A->Of->Id].Summary,
                          concat({Guard, A->Values, A->Results})});
      } else if (A->Of->Op == Kind::Note && !A->Values[0].is_false()) {
        NoteGuards.push_back(conjunction({Guard, A->Values[0]}));
        Story.Items.push_back({NoteGuards.back(), false, A->Of->Id,
                               ArrayRef(A->Values).drop_front()});
      }
    }
    C.Constraint = conjunction(Constraints);
    if (C.Constraint.is_false())
      return;

    append(Constraints,
           describeCopies(Way.Actions, concat({C.terms(), NoteGuards})));
    C.Constraint = conjunction(Constraints);
    C.Vars = variablesOf(concat({C.terms(), NoteGuards}));
    for (const Term &Variable : C.Vars)
      if (auto It = From.Ranges.find(Variable); It != From.Ranges.end())
        Constraints.push_back(It->second);
    C.Constraint = conjunction(Constraints);
    add(std::move(C), std::move(Story));
  }

  void deriveAllFrom(unsigned Lost) {
    for (auto [Id, Goal] : llvm::enumerate(GoalPredicates)) {
      if (Id == Lost)
        continue;
      if (!Goal)
        Goal = declare(P.Goals[Id], {});
      add({Atom{*Goal, {}}, {{*GoalPredicates[Lost], {}}}, boolean(true), {}},
          {1, {}});
    }
  }

  ClauseId add(Clause C, ClauseStory Story) {
    Result.Stories.push_back(std::move(Story));
    return Result.Clauses.addClause(std::move(C));
  }

  /// A call that does not happen constrains nothing. A summary with no such
  /// call loses the flag.
  void settleCallFlags() {
    System &S = Result.Clauses;
    std::vector<bool> DropsFlag(S.Predicates.size());
    for (const Signature &Callee : llvm::drop_begin(Signatures))
      DropsFlag[Callee.Summary] = true;
    for (const Clause &C : S.Clauses)
      for (const Atom &A : C.Body)
        if (DropsFlag[A.Pred] && !A.Args.front().is_true())
          DropsFlag[A.Pred] = false;

    auto Drop = [&](Atom &A) {
      if (DropsFlag[A.Pred])
        A.Args.erase(A.Args.begin());
    };
    for (Clause &C : S.Clauses) {
      llvm::for_each(C.Body, Drop);
      if (C.Head)
        Drop(*C.Head);
    }
    for (const Signature &Callee : llvm::drop_begin(Signatures)) {
      Predicate &Summary = S.Predicates[Callee.Summary];
      Terms Args = freshCopies(concat({Callee.Inputs, Callee.Outputs}));
      if (DropsFlag[Callee.Summary])
        Summary = makePredicateFor(Summary.Name, Args);
      else
        add({Atom{Callee.Summary, concat({boolean(false), Args})},
             {},
             boolean(true),
             Args},
            {});
    }
  }

  const Program &P;
  Liveness Live;
  std::vector<Signature> Signatures;
  std::vector<std::optional<PredicateId>> GoalPredicates;
  llvm::StringMap<unsigned> NameCounts;
  ProgramClauses Result;
};

} // namespace

ProgramClauses toClauses(const Program &P) { return ClauseBuilder(P).run(); }

} // namespace hornbeam
