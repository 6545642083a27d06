//===- Segments.h - Invariants about segments of arrays ---------*- C++ -*-===//
//
// A loop that walks an array divides it into the cells that it has passed and
// those that lie ahead. What a query needs of a cell is carried backwards
// through the clauses. At each loop it is asked of the first segment, and what
// would bring it about is asked of the second. Those guesses that are inductive
// make the model.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_SEGMENTS_H
#define HORNBEAM_HORN_ENGINES_SEGMENTS_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// It finds only models.
std::unique_ptr<Engine> createSegments();

} // namespace hornbeam

#endif
