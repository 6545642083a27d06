//===- Inquiry.cpp - The order of the questions, and their growth ---------===//

#include "Encode/Questions/Inquiry.h"
#include "Encode/Lowering.h"
#include "Encode/Questions/Excerpt.h"
#include "Encode/Questions/Slice.h"
#include "Encode/SolverProcess.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {
namespace {

/// A question is asked once, with its share of the time between these limits.
constexpr double LeastSeconds = 0.5, MostSeconds = 60, MostShare = 1.0 / 3;

/// A question in the form that the solver gets.
struct Posed {
  Question Asked;
  Encoding Clauses;
  /// By event: the procedure whose call is left out there.
  std::map<const Event *, unsigned> Gaps;
};

class Inquirer {
public:
  Inquirer(const Task &Work, const Emitter &Whole, int Pipe)
      : Opts(Work.Opts), Past(Work.Book.Past), Whole(Whole.Code),
        Graph(Whole.Code), Pipe(Pipe) {
    for (const auto &[Key, Goal] : Whole.Result.Goals)
      if (Work.Book.isOpen(Key.Subject))
        Subjects[Goal] = Key.Subject;
    // The other half of the machine is for the other provers.
    Opts.SolverFlags.emplace_back("--jobs=1");
  }

  void run() {
    // Until that is ruled out, the commands say nothing.
    if (Whole.Lost) {
      addQuestions(*Whole.Lost);
      answerAll();
      if (Unanswered[*Whole.Lost] > 0)
        return;
    }
    // The answers on these are likely to be in the solver's cache.
    for (bool WasSolved : {true, false}) {
      for (auto [Goal, Id] : Subjects)
        if ((Past && Past->Solved.contains(Id)) == WasSolved)
          addQuestions(Goal);
      answerAll();
    }
  }

private:
  void addQuestions(unsigned Goal) {
    for (auto [Number, Node] : enumerate(Graph.Nodes))
      if (auto Proc = static_cast<unsigned>(Number);
          Node.Goals.contains(Goal)) {
        ++Unanswered[Goal];
        enqueue({Goal, Proc, {Proc}});
      }
    reportIfProved(Goal);
  }

  void enqueue(Question Asked) {
    size_t Size = 0;
    for (unsigned Proc : Asked.Scope)
      Size += Graph.Nodes[Proc].Commands;
    Waiting.emplace(Size, std::move(Asked));
  }

  void reportIfProved(unsigned Goal) {
    if (Unanswered[Goal] == 0 && Subjects.contains(Goal))
      sendMessage(Pipe, {utostr(Subjects[Goal])});
  }

  void answerAll() {
    while (!Waiting.empty() && Opts.secondsLeft() > 0) {
      Question Asked = std::move(Waiting.extract(Waiting.begin()).mapped());
      if (Abandoned.contains(Asked.Goal))
        continue;
      Posed Next = pose(Asked);
      SolverProcess::Reply Answer = solve(Next.Clauses);
      if (Answer.Verdict == "sat") {
        --Unanswered[Asked.Goal];
        reportIfProved(Asked.Goal);
      } else if (Answer.Verdict == "unsat" && widen(Next, Answer.Text)) {
        enqueue(std::move(Next.Asked));
      } else {
        Abandoned.insert(Asked.Goal);
      }
    }
  }

  Posed pose(const Question &Asked) const {
    Posed New{Asked};
    Program Part = Graph.excerpt(Asked);
    slice(Part);
    Terms Variables;
    for (Procedure &Proc : Part.Procedures) {
      append(Variables, Proc.Params);
      for (Block &B : Proc.Blocks) {
        for (const Command &C : B.Commands)
          append(Variables, concat({C.Targets, C.Values}));
        noteGaps(B, New);
      }
    }
    for (const Term &Variable : variablesOf(Variables))
      if (auto It = Whole.Ranges.find(Variable); It != Whole.Ranges.end())
        Part.Ranges.insert(*It);
    static_cast<ProgramClauses &>(New.Clauses) = toClauses(Part);
    return New;
  }

  /// Lets a derivation tell which calls it has passed that were left out.
  static void noteGaps(Block &B, Posed &New) {
    for (size_t At = 0; At < B.Commands.size(); ++At) {
      const Command &C = B.Commands[At];
      if (C.Op != Command::Kind::Havoc || C.Id == 0)
        continue;
      const Event &Gap =
          New.Clauses.OwnEvents.emplace_back(Event{Event::Kind::Unmodelled});
      New.Gaps[&Gap] = C.Id;
      auto Id = static_cast<unsigned>(New.Clauses.Events.size());
      New.Clauses.Events.push_back(&Gap);
      B.Commands.push_back({Command::Kind::Note, {}, {boolean(true)}, Id});
    }
  }

  SolverProcess::Reply solve(const Encoding &Clauses) {
    std::optional<ClauseId> Query = Clauses.Queries.front();
    if (!Query)
      return {0, "sat"};
    std::string Text;
    raw_string_ostream OS(Text);
    printSystem(OS, Clauses.Clauses);
    auto [It, IsNew] = Answers.try_emplace(std::move(Text));
    if (!IsNew)
      return It->second;

    double Share = std::min(MostShare, 2.0 / double(Waiting.size() + 1));
    double Seconds =
        std::clamp(Opts.secondsLeft() * Share, LeastSeconds, MostSeconds);
    Expected<std::unique_ptr<SolverProcess>> Solver =
        SolverProcess::start(Clauses.Clauses, {{*Query, Seconds}}, Opts);
    if (!Solver)
      throw GiveUp(toString(Solver.takeError()));
    while (!(*Solver)->hasEnded())
      if (std::vector<SolverProcess::Reply> Replies = (*Solver)->receive();
          !Replies.empty())
        return It->second = Replies.front();
    return It->second;
  }

  /// Adds the callees that the counterexample has passed, or else the callers.
  /// False if nothing is missing.
  bool widen(Posed &Failed, StringRef Text) const {
    Question &Asked = Failed.Asked;
    size_t Before = Asked.Scope.size();
    Expected<Certificate> Proof =
        readCertificate(Failed.Clauses.Clauses, Text, "reply");
    if (!Proof)
      throw GiveUp(toString(Proof.takeError()));
    std::vector<unsigned> Entries = Graph.entriesOf(Asked);
    for (const Event *Gap :
         readDerivation(Failed.Clauses, std::get<Derivation>(*Proof))
             .Approximations)
      Asked.Scope.insert(Failed.Gaps.at(Gap));
    if (Asked.Scope.size() == Before)
      for (unsigned Entry : Entries)
        Asked.Scope.insert(Graph.Nodes[Entry].Callers.begin(),
                           Graph.Nodes[Entry].Callers.end());
    return Asked.Scope.size() > Before;
  }

  Options Opts;
  const std::optional<Experience> Past;
  const Program &Whole;
  const CallGraph Graph;
  const int Pipe;
  /// By goal: its open property, and how many of its questions have no proof.
  std::map<unsigned, PropertyId> Subjects;
  std::map<unsigned, unsigned> Unanswered;
  std::set<unsigned> Abandoned;
  /// By the size of the scope.
  std::multimap<size_t, Question> Waiting;
  /// By the text of the clauses.
  std::map<std::string, SolverProcess::Reply> Answers;
};

/// The body of the child.
void inquire(const Task &Work, int Pipe) {
  try {
    // A guess about the layout could fail in code that a question leaves out.
    MemoryLayout Layout(Work.Code, Work.Opts, /*Folds=*/true);
    ProgramLowering Whole(Work.Code, Layout, Work.Events, Work.Opts,
                          {Theory::Linear,
                           Coverage::Complete,
                           /*AsksReachability=*/false,
                           {Event::Kind::Layout}});
    Whole.Known = Work.Book.Known.get();
    Whole.run();
    Inquirer(Work, Whole.E, Pipe).run();
  } catch (const GiveUp &) {
    // The attempt on the whole program gives the reason.
    return;
  }
}

} // namespace

bool Inquiry::follow(double Seconds, bool HasRival) {
  Ledger &Book = Work.Book;
  if (!Book.hasOpen())
    return false;
  if (Book.ExpectsFacts) {
    idle(Seconds);
    return true;
  }
  if (!Child || (Child->hasEnded() && Used != Book.Known)) {
    Used = Book.Known;
    Child.emplace("the search for small proofs", Book,
                  [this, HasRival](int Pipe) {
                    if (HasRival)
                      stepBack();
                    inquire(Work, Pipe);
                  });
  }
  Child->follow(Seconds, [&](const Message &News) {
    Book.prove(std::stoul(News.front()), Prover);
    return true;
  });
  return Book.hasOpen() && !Child->hasEnded();
}

} // namespace hornbeam
