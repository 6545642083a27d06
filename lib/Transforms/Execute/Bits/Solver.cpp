//===- Solver.cpp - Questions for CaDiCaL ---------------------------------===//

#include "Execute/Bits/Solver.h"
#include "Execute/Bits/Circuits.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include <cadical.hpp>

using namespace llvm;

namespace hornbeam::bits {

namespace {
/// CaDiCaL asks it after every few steps of its search.
struct Meter : CaDiCaL::Terminator {
  bool terminate() override {
    constexpr double SecondsPerCall = 5e-5;
    spend(SecondsPerCall);
    return false;
  }
};

/// Options can only be set before the first clause.
struct TunedSolver : CaDiCaL::Solver {
  TunedSolver() {
    set("quiet", 1);
    set("phase", 0);
    static Meter Steps;
    connect_terminator(&Steps);
  }
};
} // namespace

struct Solver::Implementation {
  TunedSolver Sat;
  Gates Logic{Sat};
  Circuits Words{Logic};
  /// The flags of the last question.
  DenseMap<uint32_t, Wire> Asked;
  /// Whether the circuits alone have refuted it.
  bool IsEvident = false;
};

Solver::Solver() : Own(std::make_unique<Implementation>()) {}
Solver::~Solver() = default;

void Solver::assume(Expr Guard, Expr Condition) {
  if (Condition.isTrue())
    return;
  Wire When = Own->Words.wireOf(Guard);
  if (When != Gates::False)
    Own->Logic.addClause({-When, Own->Words.wireOf(Condition)});
}

Answer Solver::check(ArrayRef<Expr> Flags, int Conflicts) {
  constexpr int Satisfiable = 10, Unsatisfiable = 20;
  Own->Asked.clear();
  SmallVector<Wire> Wires;
  for (Expr Flag : Flags) {
    Wires.push_back(Own->Asked[Flag.id()] = Own->Words.wireOf(Flag));
    Own->IsEvident = Wires.back() == Gates::False;
    if (Own->IsEvident)
      return Answer::Impossible;
  }
  for (Wire W : Wires)
    Own->Sat.assume(W);
  Own->Sat.limit("conflicts", Conflicts);
  int Status = Own->Sat.solve();
  return Status == Satisfiable     ? Answer::Possible
         : Status == Unsatisfiable ? Answer::Impossible
                                   : Answer::Undecided;
}

Valuation Solver::example() {
  Valuation Found;
  for (Expr Variable : Own->Words.variables()) {
    APInt Value(Variable.width(), 0);
    for (auto [Bit, W] : enumerate(Own->Words.builtWires(Variable)))
      Value.setBitVal(Bit, Own->Sat.val(W) > 0);
    Found.set(Variable, Value);
  }
  return Found;
}

bool Solver::isToBlame(Expr Flag) {
  Wire W = Own->Asked.lookup(Flag.id());
  return Own->IsEvident ? W == Gates::False : Own->Sat.failed(W);
}

bool Solver::mentions(Expr E) const { return Own->Words.has(E); }

} // namespace hornbeam::bits
