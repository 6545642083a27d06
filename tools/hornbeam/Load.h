//===- Load.h - From files to one module ------------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_LOAD_H
#define HORNBEAM_TOOLS_HORNBEAM_LOAD_H

#include "CommandLine.h"
#include "llvm/IR/Module.h"

namespace hornbeam {

llvm::Expected<std::unique_ptr<llvm::Module>>
loadProgram(const CommandLine &Command, llvm::LLVMContext &Context);

} // namespace hornbeam

#endif
