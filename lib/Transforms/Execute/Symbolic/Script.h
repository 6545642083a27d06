//===- Script.h - All paths of a program, in one list -----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCRIPT_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCRIPT_H

#include "Core/Properties.h"
#include "Execute/Bits/Valuation.h"

namespace hornbeam::symbolic {

using namespace bits;

/// Something that happens in the executions for which Guard holds.
struct Step {
  enum class Kind : uint8_t {
    /// An execution goes on only if Value holds.
    Assume,
    /// The same, and otherwise it violates the property.
    Check,
    /// It may violate the property unless Value holds, and goes on either way.
    Audit,
    /// It comes to this assertion.
    Reach,
    /// What comes next is not followed. If it can happen, nothing is proved.
    Gap,
    /// The instruction gives Value, which the interpreter may have to be told.
    Choice
  };
  Kind What;
  PropertyId Subject;
  const llvm::Instruction *At;
  Expr Guard, Value;

  bool restricts() const { return What == Kind::Assume || What == Kind::Check; }
  bool stops(Valuation &Run) const {
    return restricts() && Run.holds(Guard) && !Run.holds(Value);
  }
};

/// The steps of any one execution are in their order.
struct Script {
  std::vector<Step> Steps;
  /// Whether some path was left unfinished, for lack of budget.
  bool HitsBound = false;
  /// Whether a model took its way for the interpreter. That is only one of the
  /// ways that the library may take, so it proves nothing.
  bool IsOnlyOneWay = false;
  /// Whether code outside may come by a function, and call it at any time.
  bool HasCallbacks = false;
  /// Whether an assumption or undefined behaviour ends some path.
  bool RulesOutPaths = false;

  /// If this holds, what is not modelled does as in the interpreter.
  Expr AsInterpreted = variable(1);
  /// The interpreter can follow an execution more surely if these hold too.
  std::vector<Expr> Conventions;
  /// A trace reads best if these are small.
  std::vector<Expr> Sizes, Inputs;

  bool hasAllPaths() const {
    return !HitsBound && !IsOnlyOneWay && !HasCallbacks;
  }
  void assume(Expr Guard, Expr Condition) {
    if (!Condition.isTrue())
      Steps.push_back({Step::Kind::Assume, 0, nullptr, Guard, Condition});
  }
  /// Any value in a proof, and \p Usual in a violation.
  Expr typically(Expr Usual) const {
    return select(AsInterpreted, Usual, variable(Usual.width()));
  }
  Expr input(unsigned Width) { return Inputs.emplace_back(variable(Width)); }
};

} // namespace hornbeam::symbolic

#endif
