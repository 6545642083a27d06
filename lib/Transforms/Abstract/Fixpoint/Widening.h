//===- Widening.h - The rounds at the head of a loop ------------*- C++ -*-===//
//
// Each round joins the state on entry with the one that comes back to the head,
// and extrapolates that from the previous round's. So each candidate holds on
// entry, and its relations are found afresh.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_WIDENING_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_WIDENING_H

#include "Abstract/Fixpoint/Join.h"

namespace hornbeam::abstract {

/// Makes the new symbols and the plain values of \p Next at least as large as
/// what \p Previous has in their places, and widens those that keep growing.
/// The loop's tracks are those from \p FirstTrack on.
void extrapolate(const State &Previous, Join &Next, Backdrop &Behind,
                 Landmarks &Marks, unsigned FirstTrack, unsigned Patience);

/// Whether each execution of \p Later is one of \p Invariant, for some values
/// of the latter's new symbols. \p Later must descend from it. This alone
/// decides that a loop is done; the rest is guesswork.
bool covers(const State &Invariant, const Generalisation &Own,
            const State &Later, Backdrop &Behind, Objects &Table,
            Landmarks *Marks);

/// For two states without relations: one that has the values of both, or
/// nothing if \p Old has them.
std::optional<State> widenPlain(const State &Old, const State &New,
                                Backdrop &Behind, Objects &Table,
                                unsigned Patience);

} // namespace hornbeam::abstract

#endif
