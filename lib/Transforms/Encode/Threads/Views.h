//===- Views.h - Thread-modular invariants as clauses ----------*- C++ -*-===//
//
// A *view* is a few threads. Its invariant relates their private variables to
// the shared ones, among which is where each thread is, unless it is in a pool.
// It must hold at first, and be kept by each step of the view's own threads. It
// must also be kept by a step of any other thread that the other invariants
// allow beside those: Owicki and Gries's freedom from interference. That other
// thread can be any one of a pool, so a proof holds for any number of them.
//
// A view has a predicate for each tuple of positions that its threads can have.
//
// See Hoenicke, Majumdar and Podelski, "Thread modularity at many levels",
// 2017.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_THREADS_VIEWS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_THREADS_VIEWS_H

#include "Encode/Encoding.h"

namespace hornbeam {

/// Adds the invariants' predicates and clauses to those of the steps. Returns
/// whether one view has all threads, so that the clauses are exact.
bool addViews(const Program &P, ThreadView Level,
              function_ref<Term(int)> Position, ProgramClauses &Result);

} // namespace hornbeam

#endif
