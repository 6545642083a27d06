//===- Constants.cpp - Clauses with free constants ------------------------===//
//
// Values are tried one by one. A derivation of `false` for some of them rules
// out all values for which the same clauses, in the same order, derive it too.
//
//===----------------------------------------------------------------------===//

#include "Worker.h"
#include "hornbeam/Horn/Format/Dialogue.h"
#include "hornbeam/Horn/Portfolio/Solver.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static System withValues(System S, ArrayRef<Term> Constants,
                         ArrayRef<Term> Values) {
  TermSet Fixed = toSet(Constants);
  for (Clause &C : S.Clauses) {
    C = C.withTerms(substituteAll(C.terms(), Constants, Values));
    llvm::erase_if(C.Vars, [&](const Term &T) { return Fixed.contains(T); });
  }
  return S;
}

/// That \p Possible holds for no values of its other variables.
static Term never(const Term &Possible, ArrayRef<Term> Constants) {
  Terms Others = variablesOf(Possible);
  TermSet Fixed = toSet(Constants);
  llvm::erase_if(Others, [&](const Term &T) { return Fixed.contains(T); });
  return Others.empty() ? !Possible : z3::forall(toVector(Others), !Possible);
}

/// That the clauses of \p D derive `false` in that order. Null if it has loops.
static Term pathOf(const System &S, const Derivation &D,
                   ArrayRef<Term> Constants) {
  Terms Parts;
  std::vector<Terms> Facts;
  for (const Step &Each : D.Steps) {
    if (Each.Rule != Step::Kind::Apply)
      return {};
    const Clause &C = S.Clauses[Each.Applied];
    Terms Premises;
    for (StepId Premise : Each.Premises)
      append(Premises, Facts[Premise]);
    Clause Copy = bindClause(C, concat({Constants, C.bodyArgs()}),
                             concat({Constants, Premises}))
                      .Copy;
    Parts.push_back(Copy.Constraint);
    Facts.push_back(Copy.headArgs());
  }
  return conjunction(Parts);
}

/// Why there is no answer; or else nothing, and the values.
static Message findValues(ArrayRef<Term> Conditions, ArrayRef<Term> Constants) {
  constexpr unsigned Effort = 5000000;
  try {
    Session Solver = Session::forOneQuery({});
    Solver.limitEffort(Effort);
    Solver.add(conjunction(Conditions));
    return {"",
            printTerms(Solver.isSat() ? Solver.assignment().values(Constants)
                                      : Terms())};
  } catch (const std::exception &Error) {
    return {Error.what()};
  }
}

/// Empty if no values meet \p Conditions. Throws GiveUp if Z3 cannot tell. It
/// runs in a child, since on products Z3 heeds no limit of its own.
static Terms nextValues(ArrayRef<Term> Conditions, ArrayRef<Term> Constants,
                        const SolverOptions &Options) {
  std::unique_ptr<Process> Child;
  if (llvm::Error E = Process::fork([&](int Pipe) {
                        if (Options.IsDeterministic)
                          keepToBudget(Options.Seconds);
                        else
                          setTimer(std::max(Options.Seconds, 1e-3));
                        sendMessage(Pipe, findValues(Conditions, Constants));
                      }).moveInto(Child))
    throw GiveUp(toString(std::move(E)));
  Child->readAll();
  StringRef Stream = Child->Output;
  Message Reply = takeMessage(Stream).value_or(Message{"time limit"});
  Terms Values;
  if (Reply.size() == 1)
    throw GiveUp(Reply.front());
  if (llvm::Error E = readTerms(Reply.back()).moveInto(Values))
    throw GiveUp(toString(std::move(E)));
  return Values;
}

static Answer search(const System &S, ArrayRef<Term> Constants,
                     SolverOptions Options) {
  constexpr unsigned MaxRounds = 64;
  Options.OnAnswer = [](const Answer &) {};
  double EndsAt = clockSeconds() + Options.Seconds;
  auto UpdateLimit = [&] {
    if (!Options.IsDeterministic || isCountingWork())
      Options.Seconds = EndsAt - clockSeconds();
  };
  Terms Conditions;
  Answer All{Verdict::Unsat};
  for (unsigned Round = 0; Round < MaxRounds; ++Round) {
    UpdateLimit();
    Terms Values = nextValues(Conditions, Constants, Options);
    if (Values.empty())
      return All;
    System Fixed = withValues(S, Constants, Values);
    UpdateLimit();
    Answer Own = solve(Fixed, Options);
    std::string Definitions = printValues(S, Constants, Values);
    if (Own.Outcome == Verdict::Sat)
      Own.Text.insert(Own.Text.find('\n') + 1, Definitions);
    if (Own.Outcome != Verdict::Unsat)
      return Own;

    All.Text += "(\n" + Definitions + ")\n" + Own.Text;
    All.Statistics = Own.Statistics;
    Certificate Proof = llvm::cantFail(readCertificate(Fixed, Own.Text, ""));
    Conditions.push_back(negation(equalities(Constants, Values)));
    if (Term Path = pathOf(S, std::get<Derivation>(Proof), Constants);
        !Path.isNull())
      Conditions.push_back(never(Path, Constants));
  }
  throw GiveUp(
      std::to_string(MaxRounds) +
      " values of the free constants have no model, and others remain");
}

Answer solveForSomeValues(const System &S, ArrayRef<Term> Constants,
                          const SolverOptions &Options) {
  if (Constants.empty())
    return solve(S, Options);
  try {
    return search(S, Constants, Options);
  } catch (const std::exception &Reason) {
    return {Verdict::Unknown, Reason.what()};
  }
}

} // namespace hornbeam
