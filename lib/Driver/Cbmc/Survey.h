//===- Survey.h - The names and pragmas of CBMC's in a file -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_CBMC_SURVEY_H
#define HORNBEAM_LIB_DRIVER_CBMC_SURVEY_H

#include "llvm/Support/Error.h"

namespace hornbeam::cbmc {

/// The value of UncheckedAttribute for a file whose paths are relative to
/// \p Folder. It fails on a name or a pragma that is not supported.
llvm::Expected<std::string> survey(llvm::StringRef Preprocessed,
                                   llvm::StringRef Folder);

} // namespace hornbeam::cbmc

#endif
