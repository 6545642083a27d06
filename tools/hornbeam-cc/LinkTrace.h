//===- LinkTrace.h - The files that the linker took -------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_LINKTRACE_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_LINKTRACE_H

#include "Command.h"
#include "hornbeam/Driver/LinkerOptions.h"
#include "hornbeam/Driver/ObjectFile.h"

namespace hornbeam::cc {

/// What a linker prints for `--trace`: a line for each file and for each member
/// of an archive, in the order in which it takes them.
class LinkTrace {
public:
  /// With it, GNU ld lists members too.
  static constexpr const char *Flag = "-Wl,--trace,--trace";

  explicit LinkTrace(llvm::StringRef Text);

  /// Whether the linker has printed other things too.
  bool HasOtherText = false;

  /// Reads all but the system's. \p Sources has a second compilation for each
  /// input of \p Call, and \p Linked is what the link has made. The scripts
  /// among the files go to \p Linker.
  llvm::Expected<std::vector<ObjectFile>> read(const Command &Call,
                                               llvm::ArrayRef<Records> Sources,
                                               const ObjectFile &Linked,
                                               LinkerOptions &Linker) const;

  struct Entry {
    std::string File, Member;
  };

private:
  std::vector<Entry> Entries;
};

} // namespace hornbeam::cc

#endif
