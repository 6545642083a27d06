//===- Outside.h - Solvers that are other programs --------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_PORTFOLIO_OUTSIDE_H
#define HORNBEAM_HORN_PORTFOLIO_OUTSIDE_H

#include "hornbeam/Horn/Portfolio/Strategy.h"

namespace hornbeam {

/// Runs \p Command on a file of clauses in \p Folder, and takes a verdict and a
/// certificate from its output. A job that gives no verdict is run once more.
/// If `unsat` comes without a derivation, bounded model checking looks for one.
Strategy outsideStrategy(std::vector<std::string> Command, std::string Folder);

} // namespace hornbeam

#endif
