//===- Session.cpp - Incremental SMT solving ------------------------------===//

#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Term Assignment::value(const Term &T) const {
  Term Value = M.eval(T, true);
  if (!Value.is_array())
    return Value;
  // Z3 leaves the arrays inside an array as references into its model.
  return transform(Value, [&](const Term &Part) {
    if (Part.op() != Z3_OP_AS_ARRAY)
      return Part;
    z3::func_interp Table = M.get_func_interp(
        z3::func_decl(context(), Z3_get_as_array_func_decl(context(), Part)));
    Term Array = z3::const_array(Part.get_sort().array_domain(),
                                 value(Table.else_value()));
    for (unsigned I = 0; I < Table.num_entries(); ++I)
      Array = z3::store(Array, value(Table.entry(I).arg(0)),
                        value(Table.entry(I).value()));
    return Array;
  })[0];
}

Terms Assignment::values(ArrayRef<Term> List) const {
  Terms Values;
  for (const Term &T : List)
    Values.push_back(value(T));
  return Values;
}

// The default solver takes forty times as long to set up.
Session::Session(Deadline Limit)
    : Solver(context(), z3::solver::simple()), Limit(Limit) {
  // Z3's older simplex is up to three times faster on many small queries.
  constexpr unsigned ClassicSimplex = 2;
  Solver.set("arith.solver", ClassicSimplex);
}

Session Session::forOneQuery(Deadline Limit) {
  return {z3::solver(context()), Limit};
}

z3::check_result Session::check(ArrayRef<Term> Assumptions) {
  Limit.enforce();
  return Assumptions.empty() ? Solver.check()
                             : Solver.check(toVector(Assumptions));
}

bool Session::isSat(ArrayRef<Term> Assumptions) {
  z3::check_result Answer = check(Assumptions);
  if (Answer == z3::unknown)
    throw GiveUp("the SMT solver gave up: " + Solver.reason_unknown());
  return Answer == z3::sat;
}

std::optional<Assignment> Session::satisfy(const Term &Formula) {
  Scope Added(*this, Formula);
  return isSat() ? std::optional(assignment()) : std::nullopt;
}

bool Session::proves(const Term &Formula) {
  Scope Counter(*this, negation(Formula));
  return check() == z3::unsat;
}

Terms Session::core(ArrayRef<Term> Assumptions) const {
  TermSet Core;
  for (const z3::expr &Member : Solver.unsat_core())
    Core.insert(Member);
  Terms Kept = Assumptions;
  llvm::erase_if(Kept, [&](const Term &T) { return Core.erase(T) == 0; });
  return Kept;
}

Terms Session::minimalCore(ArrayRef<Term> Assumptions) {
  Terms Core = core(Assumptions);
  for (const Term &Candidate : Terms(Core)) {
    Terms Rest = Core;
    llvm::erase_if(Rest, [&](const Term &T) { return same(T, Candidate); });
    if (Rest.size() < Core.size() && check(Rest) == z3::unsat)
      Core = core(Rest);
  }
  return Core;
}

std::vector<bool> Session::implied(ArrayRef<Term> Candidates) {
  std::vector<bool> Alive(Candidates.size(), true);
  while (true) {
    Terms Remaining;
    for (auto [I, Candidate] : llvm::enumerate(Candidates))
      if (Alive[I])
        Remaining.push_back(Candidate);
    if (Remaining.empty())
      return Alive;

    Scope Counter(*this, negation(conjunction(Remaining)));
    z3::check_result Answer = check();
    if (Answer == z3::unsat)
      return Alive;
    bool Progress = false;
    if (Answer == z3::sat) {
      Assignment Witness = assignment();
      for (auto [I, Candidate] : llvm::enumerate(Candidates))
        if (Alive[I] && !Witness.holds(Candidate)) {
          Alive[I] = false;
          Progress = true;
        }
    }
    if (!Progress)
      Alive.assign(Alive.size(), false);
  }
}

} // namespace hornbeam
