//===- CompilerArgs.h - A C compiler's command line -------------*- C++ -*-===//
//
// Clang's own table says how many words an option has, and which spellings mean
// the same.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_DRIVER_COMPILERARGS_H
#define HORNBEAM_DRIVER_COMPILERARGS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <optional>
#include <string>
#include <vector>

namespace hornbeam {

/// The words of a command, with its response files read from \p Folder. One
/// that cannot be read stays, for the compiler to report.
std::vector<std::string> expandResponseFiles(llvm::ArrayRef<std::string> Args,
                                             llvm::StringRef Folder = "");

/// The arguments of a compiler that is like gcc, without its name.
class CompilerArgs {
public:
  /// Paths in them are relative to \p Folder, unless that is empty.
  CompilerArgs(llvm::ArrayRef<std::string> Args, llvm::StringRef Folder = "");

  struct Input {
    std::string Path;
    /// As `-x` names it; `none` if the extension decides.
    std::string Language;

    bool isC() const;
    bool isPreprocessed() const;
    bool isHeader() const;
  };

  struct Flag {
    /// In clang's table. All spellings of an option have the same.
    unsigned Option = 0;
    /// As written.
    std::vector<std::string> Words;
    std::vector<std::string> Values;

    /// Whether it is that option, or in that group of options.
    bool is(unsigned OptionOrGroup) const;
  };

  enum class Product : uint8_t { Text, Objects, Linked, Other };
  Product product() const;

  /// The last of any of \p Options, or null.
  const Flag *last(llvm::ArrayRef<unsigned> Options) const;
  /// Whether its objects are bitcode.
  bool usesLTO() const;
  bool savesTemporaries() const;
  /// The object that `-c` makes of \p File.
  std::string objectOf(const Input &File) const;
  /// The rule for make that is written beside it; empty if there is none.
  std::string dependenciesOf(const Input &File) const;
  /// The same command for \p File alone.
  std::vector<std::string> wordsFor(const Input &File) const;

  /// How many of the following words belong to \p Word.
  static unsigned countSeparateValues(llvm::StringRef Word);

  std::vector<Input> Inputs;
  /// In order. Each input is among them too.
  std::vector<Flag> Flags;
  std::string Folder, Output;
};

} // namespace hornbeam

#endif
