//===- Harness.h - A source in CBMC's dialect -------------------*- C++ -*-===//
//
// hornbeam-cbmc.h declares CBMC's functions, and Lower/Cbmc.cpp gives them
// their meaning. This folder does what a header cannot: the operators and
// quantifiers that clang does not parse, and the pragmas. It works on
// preprocessed text, as macros decide how far an operand reaches.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_DRIVER_CBMC_HARNESS_H
#define HORNBEAM_LIB_DRIVER_CBMC_HARNESS_H

#include "hornbeam/Driver/SourceFile.h"

namespace hornbeam::cbmc {

/// The bitcode of each of \p Sources, which differ only in their paths. If
/// there are several, an error may name the wrong one.
llvm::Expected<std::vector<std::string>>
compile(llvm::ArrayRef<SourceFile> Sources, bool WantsMarks);

/// The end of an error message: it suggests --harness=cbmc at the first name of
/// CBMC's in \p Source, and is empty if there is none.
std::string suggest(const SourceFile &Source);

} // namespace hornbeam::cbmc

#endif
