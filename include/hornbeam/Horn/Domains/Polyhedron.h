//===- Polyhedron.h - Convex polyhedra --------------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_DOMAINS_POLYHEDRON_H
#define HORNBEAM_HORN_DOMAINS_POLYHEDRON_H

#include "hornbeam/Horn/IR/Term.h"

struct ppl_Polyhedron_tag;

namespace hornbeam {

/// A closed convex polyhedron, kept by the Parma Polyhedra Library. Its
/// dimensions are numbers, or Booleans read as 0 and 1.
class Polyhedron {
public:
  /// Thrown by an operation that takes too much work.
  struct TooComplex {};

  /// Contains the points that satisfy \p Literals. Those that are not linear in
  /// \p Dimensions are ignored, and strict bounds on integers are tightened.
  Polyhedron(ArrayRef<Term> Dimensions, ArrayRef<Term> Literals);
  Polyhedron(const Polyhedron &Other);
  Polyhedron &operator=(Polyhedron Other);
  ~Polyhedron();

  void join(const Polyhedron &Other);
  void meet(const Polyhedron &Other);
  /// This must contain \p Previous. Keeps the thresholds that hold of both.
  void widen(const Polyhedron &Previous, ArrayRef<Term> Thresholds);

  Terms constraints() const;

private:
  Terms Dimensions;
  ppl_Polyhedron_tag *Handle = nullptr;
};

} // namespace hornbeam

#endif
