//===- Farkas.cpp - Proofs of linear infeasibility ------------------------===//
//
// Simplex with Bland's rule. Z3 does not expose its multipliers, and asking it
// for the dual program costs far more than these small tableaux do.
//
// Constraint k gets a slack s_k for its sum without the constant, and so an
// upper bound. Gaussian elimination removes the factors, which are unbounded.
// Each remaining row is an identity among slacks, and a row that cannot be
// repaired is the proof.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Interpolation/Farkas.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Relation = LinearConstraint::Relation;

/// An identity: the weighted columns add up to zero. Slacks come first.
using Row = std::map<size_t, mpq_class>;

/// Subtracts the multiple of \p Pivot that clears \p Column in \p R.
void eliminate(Row &R, const Row &Pivot, size_t Column) {
  auto It = R.find(Column);
  if (It == R.end())
    return;
  mpq_class Scale = It->second / Pivot.at(Column);
  for (const auto &[Other, Coefficient] : Pivot) {
    R[Other] -= Scale * Coefficient;
    if (R[Other] == 0)
      R.erase(Other);
  }
}

class Tableau {
public:
  explicit Tableau(ArrayRef<LinearConstraint> Constraints)
      : Constraints(Constraints) {
    // Equations first: they make the best pivots, as they never move again.
    for (bool Equations : {true, false})
      for (size_t Slack = 0; Slack < Constraints.size(); ++Slack)
        if (isEquation(Slack) == Equations)
          addRow(Slack);
  }

  std::optional<std::vector<mpq_class>> refute() {
    while (true) {
      auto Violated = llvm::find_if(Rows, [&](const auto &Entry) {
        return violation(Entry.first, Entry.second) != 0;
      });
      if (Violated == Rows.end())
        return std::nullopt;

      auto [Basic, R] = *Violated;
      mpq_class Scale = violation(Basic, R) / R.at(Basic);
      auto Entering = llvm::find_if(R, [&](const auto &Entry) {
        return !isEquation(Entry.first) && Entry.second * Scale < 0;
      });
      if (Entering == R.end()) {
        std::vector<mpq_class> Multipliers(Constraints.size());
        for (const auto &[Slack, Coefficient] : R)
          Multipliers[Slack] = Coefficient * Scale;
        return Multipliers;
      }
      Rows.erase(Violated);
      for (Row &Other : llvm::make_second_range(Rows))
        eliminate(Other, R, Entering->first);
      Rows[Entering->first] = R;
    }
  }

private:
  bool isEquation(size_t Slack) const {
    return Constraints[Slack].Rel == Relation::Equal;
  }

  void addRow(size_t Slack) {
    Row R{{Slack, 1}};
    for (const auto &[Id, Summand] : Constraints[Slack].Sum.Summands)
      R[Constraints.size() + Id] = -Summand.Coefficient;
    for (size_t Last = R.rbegin()->first; Last >= Constraints.size();
         Last = R.rbegin()->first) {
      auto [Pivot, IsNew] = FactorRows.try_emplace(Last, R);
      if (IsNew)
        return;
      eliminate(R, Pivot->second, Last);
    }
    Rows[Slack] = std::move(R);
  }

  /// With every other slack at its bound: 1 if \p Basic is too high, -1 if it
  /// is too low, and otherwise 0. A strict bound is lower by an infinitesimal.
  int violation(size_t Basic, const Row &R) const {
    mpq_class Excess, Infinitesimal;
    for (const auto &[Slack, Coefficient] : R) {
      Excess += Coefficient * Constraints[Slack].Sum.Constant;
      if (Constraints[Slack].Rel == Relation::Below)
        Infinitesimal += Coefficient;
    }
    int Sign = sgn(Excess != 0 ? Excess : Infinitesimal) * sgn(R.at(Basic));
    return Sign < 0 && !isEquation(Basic) ? 0 : Sign;
  }

  ArrayRef<LinearConstraint> Constraints;
  /// By the column that each row defines.
  std::map<size_t, Row> Rows, FactorRows;
};

} // namespace

std::optional<std::vector<mpq_class>>
farkasMultipliers(ArrayRef<LinearConstraint> Constraints) {
  return Tableau(Constraints).refute();
}

} // namespace hornbeam
