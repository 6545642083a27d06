//===- Notes.h - A violation in source terms --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H

#include "Core/Execution.h"
#include "Core/Trace.h"
#include "Memory/Dependence.h"

namespace hornbeam {

/// The inputs, calls and branches on the way, and how often each loop last ran.
/// Of a loop, only the path through its last iteration is told. \p Run adds
/// which reads found memory that nobody had written.
std::vector<Note> describeViolation(ArrayRef<TraceItem> Items,
                                    const Execution &Run);

/// The same for a story that the interpreter has recorded.
std::vector<Note> describeViolation(ArrayRef<Execution::Moment> Story);

/// Marks the notes on whose lines \p Failed does not depend.
void markAsides(llvm::MutableArrayRef<Note> Notes, PropertyId Failed,
                const Dependence &Graph);

/// Adds a note if \p Run has called code without a body.
void noteExternals(std::vector<Note> &Notes, const Execution &Run);

} // namespace hornbeam

#endif
