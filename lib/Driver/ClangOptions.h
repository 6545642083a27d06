//===- ClangOptions.h - Clang's table of options ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_CLANGOPTIONS_H
#define HORNBEAM_LIB_DRIVER_CLANGOPTIONS_H

#include "llvm/Option/ArgList.h"

#if __has_include("clang/Options/Options.h")
#include "clang/Options/Options.h"
namespace hornbeam {
using clang::getDriverOptTable;
namespace options = clang::options;
} // namespace hornbeam
#else
#include "clang/Driver/Options.h"
namespace hornbeam {
using clang::driver::getDriverOptTable;
namespace options = clang::driver::options;
} // namespace hornbeam
#endif

#endif
