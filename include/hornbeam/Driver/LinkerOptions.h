//===- LinkerOptions.h - What a linker is told ------------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_LINKEROPTIONS_H
#define HORNBEAM_DRIVER_LINKEROPTIONS_H

#include "hornbeam/Driver/CompilerArgs.h"
#include <map>
#include <set>

namespace hornbeam {

/// The options and scripts that bear on what a symbol means.
struct Redirections {
  /// The names of --wrap.
  std::set<std::string> Wrapped;
  /// The symbols that get their value elsewhere, and from what.
  std::map<std::string, std::string> Assigned;
  /// What runs in place of the usual start, and what runs besides it.
  std::string Start, Hook;
  /// An option whose effect is not known at all.
  std::string Obstacle;
  /// Whether equal functions get one address.
  bool FoldsFunctions = false;

  bool operator==(const Redirections &) const = default;
  void readScript(llvm::StringRef Path);
};

struct LinkerOptions {
  LinkerOptions() = default;
  /// Those that this call of a compiler passes on.
  explicit LinkerOptions(const CompilerArgs &Args);

  struct Input {
    /// A path, or what follows `-l`.
    std::string Name;
    bool IsLibrary = false;
    /// Whether all members of an archive are taken.
    bool IsWhole = false;
    /// Whether no shared library is looked for.
    bool IsStatic = false;
  };
  /// The values of options that are not known here may be among them.
  std::vector<Input> Inputs;
  std::vector<std::string> LibraryFolders;
  /// The symbols that count as used from the start.
  std::vector<std::string> Required;
  std::string Output = "a.out";
  Redirections Redirected;
  bool IsShared = false, IsPartial = false;
  /// Whether a script or an option may keep symbols from being exported.
  bool LimitsExports = false;
  /// Whether an earlier archive is searched first, as by lld and mold.
  bool SearchesBackwards = false;
  /// Whether it removes variables that only `__start_NAME` leads to.
  bool CollectsSets = false;
  bool ExportsAll = false, Traces = false;
};

} // namespace hornbeam

#endif
