//===- Sources.h - The text of the C files beside this one ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MODELS_SOURCES_H
#define HORNBEAM_LIB_TRANSFORMS_MODELS_SOURCES_H

#include "llvm/ADT/StringRef.h"

namespace hornbeam::models {

extern const llvm::StringRef Library, Inputs, ReplayScanf;

} // namespace hornbeam::models

#endif
