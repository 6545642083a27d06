//===- Session.h - Incremental SMT solving ----------------------*- C++ -*-===//
//
// This folder holds the questions that every algorithm asks about formulas. A
// fresh solver costs far more than a small query, so a Session keeps one, and
// holds it to a Deadline. One satisfying Assignment is then made to say more:
// implicant() picks the literals that make it satisfy a formula, and project()
// removes variables from them. Linear.h and Equalities.h give formulas normal
// forms without a solver, and an Unrolling states as one formula all the
// derivations of a system that uses no predicate twice in any of them.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_SMT_SESSION_H
#define HORNBEAM_HORN_SMT_SESSION_H

#include "hornbeam/Horn/IR/Term.h"
#include "hornbeam/Horn/Smt/Deadline.h"

namespace hornbeam {

/// A satisfying assignment. Variables that it lacks get a value on first use.
class Assignment {
public:
  explicit Assignment(const z3::model &M) : M(M) {}
  /// An array's value is a chain of stores into a constant array.
  Term value(const Term &T) const;
  Terms values(ArrayRef<Term> List) const;
  bool holds(const Term &Formula) const { return value(Formula).is_true(); }
  const z3::model &model() const { return M; }

private:
  z3::model M;
};

/// One kept solver. Every query first enforces the deadline.
class Session {
public:
  explicit Session(Deadline Limit = {});
  /// For one large query without assumptions. It takes milliseconds to set up,
  /// but preprocesses, and turns bit-vectors and floats into plain SAT.
  static Session forOneQuery(Deadline Limit);

  /// Bounds each query by Z3's own count of work, which is deterministic and
  /// needs no timer thread. A million units take about a fifth of a second.
  void limitEffort(unsigned Units) { Solver.set("rlimit", Units); }
  void setSeed(unsigned Seed) { Solver.set("random_seed", Seed); }

  void add(const Term &Formula) { Solver.add(Formula); }
  void push() { Solver.push(); }
  void pop(unsigned Scopes = 1) { Solver.pop(Scopes); }

  /// Asserts a formula for as long as it lives.
  class Scope {
  public:
    Scope(Session &S, const Term &Formula) : S(S) {
      S.push();
      S.add(Formula);
    }
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { Z3_solver_pop(context(), S.Solver, 1); }

  private:
    Session &S;
  };

  z3::check_result check(ArrayRef<Term> Assumptions = {});
  /// Throws GiveUp if the solver cannot tell.
  bool isSat(ArrayRef<Term> Assumptions = {});
  /// False also if the solver cannot tell.
  bool proves(const Term &Formula);
  /// An assignment for the assertions and \p Formula, which is not kept.
  std::optional<Assignment> satisfy(const Term &Formula);

  Assignment assignment() const { return Assignment(Solver.get_model()); }

  /// After an unsatisfiable check under \p Assumptions: a subset that is still
  /// unsatisfiable.
  Terms core(ArrayRef<Term> Assumptions) const;
  /// The same, and minimal. Earlier ones are dropped first.
  Terms minimalCore(ArrayRef<Term> Assumptions);
  /// For each candidate, whether the assertions imply it.
  std::vector<bool> implied(ArrayRef<Term> Candidates);

private:
  Session(const z3::solver &Solver, Deadline Limit)
      : Solver(Solver), Limit(Limit) {}

  z3::solver Solver;
  Deadline Limit;
};

} // namespace hornbeam

#endif
