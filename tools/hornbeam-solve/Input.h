//===- Input.h - Read a file, a pipe or a gzip stream -----------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_SOLVE_INPUT_H
#define HORNBEAM_TOOLS_HORNBEAM_SOLVE_INPUT_H

#include "llvm/Support/Error.h"
#include <string>

namespace hornbeam {

/// The contents of \p Path, unpacked if they are gzip. `-` is standard input.
llvm::Expected<std::string> readInput(const std::string &Path);

} // namespace hornbeam

#endif
