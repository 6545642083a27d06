//===- Library.h - The C library --------------------------------*- C++ -*-===//
//
// A library function is written in C, in the file of its header, over the
// primitives of Primitives.h. The build puts the text of these files into the
// program, with their bitcode for the usual targets. For any other, clang
// compiles them when a model is needed. A function of the library that has no
// model is an unknown step.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LIBRARY_LIBRARY_H
#define HORNBEAM_LIB_TRANSFORMS_LIBRARY_LIBRARY_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <array>
#include <memory>

namespace llvm {
class Module;
} // namespace llvm

namespace hornbeam::library {

/// Whether a function or a variable belongs to the library. Names.txt decides,
/// so the answer is the same on every host.
bool hasName(llvm::StringRef Name);
bool hasModel(llvm::StringRef Name);
/// Whether it has one for programs with threads, whose name has this prefix.
bool hasThreadedModel(llvm::StringRef Name);
constexpr llvm::StringLiteral ThreadedPrefix = "__hornbeam_threaded_";

/// All models, for the target of \p Program.
llvm::Expected<std::unique_ptr<llvm::Module>>
compileModels(const llvm::Module &Program);

/// The texts that CMake fills in. Models has all files that end in `.c`.
extern const llvm::StringRef Primitives, Models, ReplayScanf, Names;
/// Their bitcode for the usual targets.
std::array<llvm::StringRef, 2> compiledModels();

} // namespace hornbeam::library

#endif
