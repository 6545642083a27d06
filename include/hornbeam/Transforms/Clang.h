//===- Clang.h - Running the C compiler -------------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_CLANG_H
#define HORNBEAM_TRANSFORMS_CLANG_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"
#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace hornbeam {

/// A folder for temporary files, removed with this object.
class ScratchFolder {
public:
  static llvm::Expected<std::unique_ptr<ScratchFolder>> create();
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder();

  const std::string &path() const { return Path; }
  /// Returns the new file's path.
  llvm::Expected<std::string> write(llvm::StringRef Name,
                                    llvm::StringRef Contents) const;

private:
  explicit ScratchFolder(std::string Path) : Path(std::move(Path)) {}
  std::string Path;
};

/// Compiles \p File without optimising it, with the clang that matches this
/// LLVM. Clang prints its own diagnostics.
llvm::Expected<std::unique_ptr<llvm::Module>>
compileWithClang(llvm::StringRef File, llvm::ArrayRef<std::string> Flags,
                 const ScratchFolder &Scratch, llvm::LLVMContext &Context);

} // namespace hornbeam

#endif
