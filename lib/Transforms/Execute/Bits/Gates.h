//===- Gates.h - Logic gates as clauses -------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_GATES_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_GATES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"

namespace CaDiCaL {
class Solver;
} // namespace CaDiCaL

namespace hornbeam::bits {

/// The solver's number for a variable, or its negative for the opposite.
using Wire = int;

/// Equal gates are made once, and none whose output is evident. That includes
/// what the solver has found to be fixed, so the product with a factor that is
/// known to be small has few gates.
class Gates {
public:
  static constexpr Wire True = 1, False = -True;

  explicit Gates(CaDiCaL::Solver &Sat);

  Wire input() { return ++LastVariable; }
  Wire both(Wire A, Wire B);
  Wire either(Wire A, Wire B) { return -both(-A, -B); }
  Wire all(llvm::ArrayRef<Wire> Inputs);
  Wire differ(Wire A, Wire B);
  Wire choose(Wire Condition, Wire Then, Wire Else);
  Wire majority(Wire A, Wire B, Wire C);

  void addClause(llvm::ArrayRef<Wire> Wires);
  /// True or False if its value is fixed.
  Wire settled(Wire W) const;
  int size() const { return LastVariable; }

private:
  enum Kind : int { Both, Differ, Choose, Majority };
  /// The output, and whether it is new and so needs its clauses.
  std::pair<Wire, bool> outputOf(Kind What, Wire A, Wire B, Wire C = 0);

  CaDiCaL::Solver &Sat;
  int LastVariable = True;
  llvm::DenseMap<std::tuple<int, Wire, Wire, Wire>, Wire> Outputs;
};

} // namespace hornbeam::bits

#endif
