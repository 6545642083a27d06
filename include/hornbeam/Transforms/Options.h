//===- Options.h - What to verify, and how ----------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_OPTIONS_H
#define HORNBEAM_TRANSFORMS_OPTIONS_H

#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Process.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <map>
#include <set>
#include <string>

namespace hornbeam {

/// An assertion, a kind of fault, or a part of a contract.
enum class PropertyKind : uint8_t {
  Assertion,
  Overflow,
  Division,
  Shift,
  Bounds,
  Null,
  Lifetime,
  Leak,
  Uninit,
  Subobject,
  Overlap,
  ReadOnly,
  Unreachable,
  Race,
  Deadlock,
  Requires,
  Ensures,
  Invariant
};
constexpr size_t KindCount = static_cast<size_t>(PropertyKind::Invariant) + 1;
inline bool isContract(PropertyKind Kind) {
  return Kind >= PropertyKind::Requires;
}
/// Whether the user has written it, and so it is no kind of --check.
inline bool isStated(PropertyKind Kind) {
  return Kind == PropertyKind::Assertion || isContract(Kind);
}
/// What `--check=all` names. It stays as it is, like -Wall.
constexpr PropertyKind UndefinedBehaviours[] = {
    PropertyKind::Overflow, PropertyKind::Division, PropertyKind::Shift,
    PropertyKind::Bounds,   PropertyKind::Null,     PropertyKind::Lifetime};
/// What `--check=everything` adds.
constexpr PropertyKind FurtherKinds[] = {
    PropertyKind::Leak,    PropertyKind::Uninit,   PropertyKind::Subobject,
    PropertyKind::Overlap, PropertyKind::ReadOnly, PropertyKind::Unreachable,
    PropertyKind::Race,    PropertyKind::Deadlock};
llvm::StringRef kindName(PropertyKind Kind);

/// How machine integers become terms.
enum class Theory : uint8_t {
  /// Linear integer arithmetic; products and variable masks are approximated.
  Linear,
  /// As Linear, with exact products and quotients.
  NonLinear,
  /// Bit-vectors and IEEE floats.
  BitVector
};

/// What --provers takes.
std::vector<llvm::StringRef> proverNames();

enum class ReportFormat : uint8_t { Text, Json, Sarif, Html };

/// What a link has put around the code that is verified. Each text names its
/// cause, for a report, and is empty if there is no such thing.
struct Surroundings {
  /// The symbols that may not mean what the module says.
  std::map<std::string, std::string> Disputed;
  /// Unknown code that runs among the constructors and the destructors.
  std::string Hooks;
  /// Unknown code that runs first, and may or may not call main.
  std::string Start;
  /// What keeps any property from being decided.
  std::string Obstacle;
  /// The parts of the program whose properties are in no report.
  std::vector<std::string> Unverified;

  /// Whether unknown code can run though the module calls none.
  bool isActive() const {
    return !Disputed.empty() || !Hooks.empty() || !Start.empty();
  }
};

struct Options {
  /// Wall time for the whole verification; 0 for no limit.
  double Timeout = 9;
  double StartedAt = wallSeconds();
  /// Where executions start, instead of main or the exported functions.
  std::vector<std::string> Entries;
  /// Undefined behaviour to check. The other kinds are assumed absent.
  std::set<PropertyKind> Checks;
  bool MallocMayFail = false;
  /// Whether the program is a harness in CBMC's dialect.
  bool IsCbmcHarness = false;
  /// The functions that count as having no body.
  std::set<std::string> Stubs;
  /// Whether a function without a body can change every external variable.
  bool HasStrictExternals = false;
  /// Uses only these, unless it is empty.
  std::set<std::string> Provers;
  /// Uses only this theory, instead of racing those that matter.
  std::optional<Theory> OnlyTheory;
  /// The options that go on to hornbeam-solve.
  std::vector<std::string> SolverFlags;
  bool HasLauncher = false;
  /// Where results are kept for later runs, unless empty.
  std::string CacheFolder;
  ReportFormat Format = ReportFormat::Text;
  bool WantsInvariants = false, WantsFindingsOnly = false;
  /// Files to write, if not empty.
  std::string OutputFile, CoreFile, HornFile, ReplayFile, TimeTraceFile;
  /// Stands for the properties, if time runs out before they are found.
  std::string ProgramName;

  /// Whether no other file can call this module or change its variables.
  bool WholeProgram = true;
  Surroundings Around;
  /// Whether the IR is known to be as the front end emitted it.
  bool Unoptimised = false;
  /// The folder of hornbeam-solve, if not on the PATH.
  std::string ToolFolder;
  /// Whether to test the Abstract prover on the program, and give no verdict.
  bool WantsAudit = false;
  /// Whether the time limit counts work, so that every run gives one report.
  bool IsDeterministic = false;
  /// The functions that may run, to their end, between any two accesses.
  std::set<std::string> Interrupts;
  /// An earlier report in JSON, whose findings do not count; or empty.
  std::string BaselineFile;
  bool IsVerbose = false;

  /// That of Core or of the clauses, if either takes the place of verdicts.
  const std::string &emittedFile() const {
    return CoreFile.empty() ? HornFile : CoreFile;
  }
  /// Whether the program can tell if a requirement of this kind fails: it is
  /// checked, or the harness can ask for it.
  bool observes(PropertyKind Kind) const {
    return IsCbmcHarness || Checks.contains(Kind);
  }
  /// Infinite without a limit.
  double secondsLeft() const;
  std::string timeLimitReason() const;

  /// Whether \p Name is an option that configure() takes.
  static bool isOption(llvm::StringRef Name);
  /// Applies `NAME` or `NAME=VALUE`, as spelt on the command line after `--`.
  llvm::Error set(llvm::StringRef Setting);
  /// Applies all of \p Settings, and those of the project's file of options
  /// that they do not replace. `config=FILE` and `no-config` choose that file.
  llvm::Error configure(llvm::ArrayRef<std::string> Settings);
};

} // namespace hornbeam

#endif
