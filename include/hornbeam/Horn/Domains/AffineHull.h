//===- AffineHull.h - Equations that points satisfy -------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_DOMAINS_AFFINEHULL_H
#define HORNBEAM_HORN_DOMAINS_AFFINEHULL_H

#include "hornbeam/Horn/Smt/Linear.h"

namespace hornbeam {

/// The least affine space that contains some points.
class AffineHull {
public:
  /// Of one point. Variables whose value is no number stay unconstrained.
  AffineHull(ArrayRef<Term> Variables, ArrayRef<Term> Point);

  void add(ArrayRef<Term> Point);
  /// Each sum is zero at every point. There are fewer after each new dimension.
  ArrayRef<LinearSum> sums() const { return Sums; }
  Terms equations() const;

private:
  Terms Variables;
  std::vector<LinearSum> Sums;
};

} // namespace hornbeam

#endif
