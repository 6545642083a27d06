//===- Options.cpp - What to verify, and how ------------------------------===//

#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include <cmath>

using namespace llvm;

namespace hornbeam {

StringRef kindName(PropertyKind Kind) {
  constexpr const char *Names[] = {"assertion", "overflow", "division", "shift",
                                   "bounds",    "null",     "lifetime"};
  return Names[static_cast<size_t>(Kind)];
}

bool Options::isOption(StringRef Name) {
  return is_contained({"timeout", "check", "malloc-may-fail", "encoding",
                       "engine", "format", "emit-horn", "replay"},
                      Name);
}

static bool addChecks(StringRef List, std::set<PropertyKind> &Checks) {
  return all_of(split(List, ','), [&](StringRef Name) {
    bool Found = false;
    for (PropertyKind Kind : UndefinedBehaviours)
      if (Name == "all" || Name == kindName(Kind)) {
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
    return Expect(addChecks(Value, Checks),
                  "overflow, division, shift, bounds, null, lifetime or all");
  if (Name == "malloc-may-fail") {
    MallocMayFail = true;
    return Expect(Value.empty(), "no value");
  }
  if (Name == "encoding") {
    OnlyTheory = StringSwitch<std::optional<Theory>>(Value)
                     .Case("linear", Theory::Linear)
                     .Case("nonlinear", Theory::NonLinear)
                     .Case("bits", Theory::BitVector)
                     .Default(std::nullopt);
    return Expect(OnlyTheory.has_value(), "linear, nonlinear or bits");
  }
  if (Name == "engine") {
    Engines = Value;
    return Expect(!Value.empty(), "the names of engines");
  }
  if (Name == "format") {
    Json = Value == "json";
    return Expect(Json || Value == "text", "text or json");
  }
  if (Name == "emit-horn") {
    HornFile = Value.empty() ? "-" : Value;
    return Error::success();
  }
  if (Name == "replay") {
    ReplayFile = Value;
    return Expect(!Value.empty(), "the name of a file");
  }
  return createStringError("unknown option '" + Name + "'");
}

} // namespace hornbeam
