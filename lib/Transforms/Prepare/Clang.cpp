//===- Clang.cpp - Running the C compiler ---------------------------------===//

#include "hornbeam/Transforms/Clang.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace hornbeam {

Expected<std::unique_ptr<ScratchFolder>> ScratchFolder::create() {
  SmallString<128> Path;
  if (std::error_code Code = sys::fs::createUniqueDirectory("hornbeam", Path))
    return createStringError("cannot create a temporary folder: " +
                             Code.message());
  return std::unique_ptr<ScratchFolder>(new ScratchFolder(Path.str().str()));
}

ScratchFolder::~ScratchFolder() {
  std::ignore = sys::fs::remove_directories(Path);
}

Expected<std::string> ScratchFolder::write(StringRef Name,
                                           StringRef Contents) const {
  std::string File = Path + "/" + Name.str();
  std::error_code Code;
  raw_fd_ostream OS(File, Code);
  if (!Code) {
    OS << Contents;
    OS.close();
    Code = OS.error();
    OS.clear_error();
  }
  if (Code)
    return createFileError(File, Code);
  return File;
}

static ErrorOr<std::string> findClang() {
  if (sys::fs::can_execute(HORNBEAM_CLANG))
    return std::string(HORNBEAM_CLANG);
  return sys::findProgramByName("clang-" + std::to_string(LLVM_VERSION_MAJOR));
}

Expected<std::unique_ptr<Module>> compileWithClang(StringRef File,
                                                   ArrayRef<std::string> Flags,
                                                   const ScratchFolder &Scratch,
                                                   LLVMContext &Context) {
  ErrorOr<std::string> Clang = findClang();
  if (!Clang)
    return createStringError("cannot find clang-" + Twine(LLVM_VERSION_MAJOR));

  std::string Output = Scratch.path() + "/output.bc";
  std::vector<StringRef> Args{*Clang};
  append_range(Args, Flags);
  // The last cc1 flag only makes -O0 mark where each variable's life begins.
  append_range(Args, ArrayRef<StringRef>{"-c", "-emit-llvm", "-O0",
                                         "-Qunused-arguments",
                                         "-fno-discard-value-names", "-Xclang",
                                         "-disable-llvm-passes", "-Xclang",
                                         "-fsanitize-address-use-after-scope",
                                         "-o", Output, File});
  std::ignore = sys::fs::remove(Output);
  std::string Problem;
  if (sys::ExecuteAndWait(*Clang, Args, std::nullopt, {}, 0, 0, &Problem) != 0)
    return createStringError("clang could not compile '" + File + "'" +
                             (Problem.empty() ? "" : ": ") + Problem);
  auto Bitcode = MemoryBuffer::getFile(Output);
  if (!Bitcode)
    return createStringError("clang wrote no bitcode for '" + File + "'");
  return parseBitcodeFile(**Bitcode, Context);
}

} // namespace hornbeam
