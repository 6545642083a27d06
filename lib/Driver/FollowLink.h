//===- FollowLink.h - The objects that a link would take --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_FOLLOWLINK_H
#define HORNBEAM_LIB_DRIVER_FOLLOWLINK_H

#include "BuildRecords.h"
#include "hornbeam/Driver/ObjectFile.h"

namespace hornbeam {

/// Makes the object of a compilation, as far as the verifier needs it.
using ObjectMaker =
    llvm::function_ref<llvm::Expected<ObjectFile>(const Compilation &)>;

/// The objects of the step that makes \p Output, in the linker's order. A
/// member of an archive is taken if it defines a symbol that is still missing.
/// The build's own shared libraries are among them, unless the loader would
/// make a difference. \p Linker gets the options that apply.
llvm::Expected<std::vector<ObjectFile>> followLink(const BuildRecords &Build,
                                                   const std::string &Output,
                                                   ObjectMaker Compile,
                                                   LinkerOptions &Linker);

} // namespace hornbeam

#endif
