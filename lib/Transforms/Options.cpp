//===- Options.cpp - What to verify, and how ------------------------------===//

#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FormatVariadic.h"
#include <cmath>

using namespace llvm;

namespace hornbeam {

StringRef kindName(PropertyKind Kind) {
  constexpr const char *Names[] = {
      "assertion", "overflow", "division",    "shift",  "bounds",
      "null",      "lifetime", "leak",        "uninit", "subobject",
      "overlap",   "readonly", "unreachable", "race",   "deadlock",
      "requires",  "ensures",  "invariant"};
  return Names[static_cast<size_t>(Kind)];
}

double Options::secondsLeft() const {
  return Timeout > 0 ? StartedAt + Timeout - clockSeconds() : HUGE_VAL;
}

std::string Options::timeLimitReason() const {
  return formatv("the time limit of {0:f1} s was reached", Timeout);
}

static bool isSolverOption(StringRef Name) {
  return is_contained(
      {"engine", "cache", "jobs", "launcher", "job-folder", "solver"}, Name);
}

bool Options::isOption(StringRef Name) {
  return isSolverOption(Name) ||
         is_contained({"timeout",          "check",         "malloc-may-fail",
                       "encoding",         "entry",         "format",
                       "output",           "invariants",    "emit-core",
                       "emit-horn",        "replay",        "provers",
                       "time-trace",       "findings-only", "stub",
                       "strict-externals", "harness",       "audit",
                       "deterministic",    "interrupt",     "config",
                       "no-config",        "baseline",      "verbose"},
                      Name);
}

static bool addChecks(StringRef List, std::set<PropertyKind> &Checks) {
  return all_of(split(List, ','), [&](StringRef Name) {
    bool Found = false;
    for (PropertyKind Kind :
         concat<const PropertyKind>(UndefinedBehaviours, FurtherKinds))
      if (Name == "everything" || Name == kindName(Kind) ||
          (Name == "all" && is_contained(UndefinedBehaviours, Kind))) {
        Checks.insert(Kind);
        Found = true;
      }
    return Found;
  });
}

Error Options::set(StringRef Setting) {
  StringRef Name = Setting.split('=').first, Value = Setting.split('=').second;
  auto Expect = [&](bool IsValid, const char *Expected) -> Error {
    if (IsValid)
      return Error::success();
    return createStringError("option '" + Name + "' takes " + Expected +
                             ", not '" + Value + "'");
  };

  if (Name == "timeout")
    return Expect(!Value.getAsDouble(Timeout) && Timeout >= 0 &&
                      std::isfinite(Timeout),
                  "a number of seconds");
  if (Name == "check")
    return Expect(
        addChecks(Value, Checks),
        "overflow, division, shift, bounds, null, lifetime or all, or leak, "
        "uninit, subobject, overlap, readonly, unreachable, race, deadlock or "
        "everything");
  if (bool *Switch = StringSwitch<bool *>(Name)
                         .Case("malloc-may-fail", &MallocMayFail)
                         .Case("strict-externals", &HasStrictExternals)
                         .Case("invariants", &WantsInvariants)
                         .Case("deterministic", &IsDeterministic)
                         .Case("audit", &WantsAudit)
                         .Case("verbose", &IsVerbose)
                         .Case("findings-only", &WantsFindingsOnly)
                         .Default(nullptr)) {
    *Switch = true;
    return Expect(Value.empty(), "no value");
  }
  if (Name == "harness") {
    IsCbmcHarness = true;
    return Expect(Value == "cbmc", "cbmc");
  }
  if (Name == "encoding") {
    OnlyTheory = StringSwitch<std::optional<Theory>>(Value)
                     .Case("linear", Theory::Linear)
                     .Case("nonlinear", Theory::NonLinear)
                     .Case("bits", Theory::BitVector)
                     .Default(std::nullopt);
    return Expect(OnlyTheory.has_value(), "linear, nonlinear or bits");
  }
  if (isSolverOption(Name)) {
    SolverFlags.push_back("--" + Setting.str());
    HasLauncher |= Name == "launcher";
    if (Name == "cache")
      CacheFolder = Value;
    unsigned Jobs = 0;
    return Name == "jobs" ? Expect(to_integer(Value, Jobs, 10) && Jobs > 0,
                                   "a positive number")
                          : Expect(!Value.trim().empty(), "a value");
  }
  if (Name == "entry") {
    for (StringRef Entry : split(Value, ','))
      Entries.push_back(Entry.str());
    return Expect(!Value.empty(), "the names of functions");
  }
  if (Name == "stub" || Name == "interrupt") {
    std::set<std::string> &Functions = Name == "stub" ? Stubs : Interrupts;
    for (StringRef Function : split(Value, ','))
      Functions.insert(Function.str());
    return Expect(!Value.empty() && !Functions.contains(""),
                  "the names of functions");
  }
  if (Name == "format") {
    auto Named = StringSwitch<std::optional<ReportFormat>>(Value)
                     .Case("text", ReportFormat::Text)
                     .Case("json", ReportFormat::Json)
                     .Case("sarif", ReportFormat::Sarif)
                     .Case("html", ReportFormat::Html)
                     .Default(std::nullopt);
    Format = Named.value_or(Format);
    return Expect(Named.has_value(), "text, json, sarif or html");
  }
  if (Name == "provers") {
    std::vector<StringRef> Known = proverNames();
    for (StringRef Prover : split(Value, ','))
      Provers.insert(Prover.str());
    return Expect(!Value.empty() && all_of(Provers,
                                           [&](StringRef Prover) {
                                             return is_contained(Known, Prover);
                                           }),
                  join(Known, " or ").c_str());
  }
  if (Name == "emit-core" || Name == "emit-horn") {
    (Name == "emit-core" ? CoreFile : HornFile) = Value.empty() ? "-" : Value;
    if (CoreFile.empty() || HornFile.empty())
      return Error::success();
    return createStringError(
        "options 'emit-core' and 'emit-horn' exclude each other");
  }
  if (std::string *File = StringSwitch<std::string *>(Name)
                              .Case("replay", &ReplayFile)
                              .Case("output", &OutputFile)
                              .Case("time-trace", &TimeTraceFile)
                              .Case("baseline", &BaselineFile)
                              .Default(nullptr)) {
    *File = Value;
    return Expect(!Value.empty(), "the name of a file");
  }
  return createStringError("unknown option '" + Name + "'");
}

} // namespace hornbeam
