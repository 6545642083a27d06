//===- NoPolyhedra.cpp - For a build without PPL --------------------------===//

#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"

namespace hornbeam {

Model analysePolyhedra(const System &, const AnalysisOptions &, Deadline) {
  throw GiveUp("this build has no polyhedra; see HORNBEAM_PPL");
}

bool hasPolyhedra() { return false; }

} // namespace hornbeam
