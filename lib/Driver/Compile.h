//===- Compile.h - A source into bitcode ------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_COMPILE_H
#define HORNBEAM_LIB_DRIVER_COMPILE_H

#include "hornbeam/Driver/SourceFile.h"

namespace hornbeam {

/// As a quiet compileSource, but without the static functions that nothing
/// uses.
llvm::Expected<std::string> compileWhatIsUsed(const SourceFile &Source,
                                              bool WantsMarks);

} // namespace hornbeam

#endif
