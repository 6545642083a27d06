//===- OptionsFile.cpp - The options of a project -------------------------===//
//
// Each key of hornbeam.toml is an option of the command line, and goes through
// the same parser.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include <toml++/toml.h>

using namespace llvm;

namespace hornbeam {
namespace {

constexpr StringLiteral FileName = "hornbeam.toml";

constexpr StringLiteral Switches[] = {"malloc-may-fail", "strict-externals",
                                      "invariants",      "deterministic",
                                      "findings-only",   "verbose"};
constexpr StringLiteral Lists[] = {"check",     "entry",   "stub",
                                   "interrupt", "provers", "engine"};
constexpr StringLiteral Paths[] = {"cache",  "baseline",   "output",
                                   "replay", "time-trace", "job-folder"};
constexpr StringLiteral Commands[] = {"launcher", "solver"};
/// These say what one run is for, and so are no property of a project.
constexpr StringLiteral OnlyForOneRun[] = {"config", "no-config", "emit-core",
                                           "emit-horn", "audit"};

/// The nearest at or above the current folder, within its repository. Empty if
/// there is none.
std::string findFile() {
  SmallString<128> Current;
  if (sys::fs::current_path(Current))
    return "";
  for (StringRef Folder = Current; !Folder.empty();
       Folder = sys::path::parent_path(Folder)) {
    if (std::string Path = pathFrom(Folder, FileName); sys::fs::exists(Path))
      return Folder == Current ? FileName.str() : Path;
    if (sys::fs::exists(Folder + "/.git"))
      break;
  }
  return "";
}

class OptionsFile {
public:
  OptionsFile(std::string Path, bool IsNamed)
      : Path(std::move(Path)), IsNamed(IsNamed) {}

  /// The options in \p Replaced are only checked.
  Error applyTo(Options &Opts, const std::set<StringRef> &Replaced) const {
    Expected<std::string> Text = readText(Path);
    if (!Text)
      return Text.takeError();
    toml::table Table;
    try {
      Table = toml::parse(*Text);
    } catch (const toml::parse_error &Failure) {
      return complain(Failure.source(), Failure.description());
    }
    if (const toml::node *Output = Table.get("output");
        Output && Output->is_string() &&
        Table["baseline"] == **Output->as_string())
      return complain(Output->source(),
                      "each run would renew the baseline, and "
                      "so excuse what the one before found");
    Options Unused;
    for (const auto &[Key, Value] : Table) {
      StringRef Name = Key.str();
      if (Error E = apply(Name, Value, Replaced.contains(Name) ? Unused : Opts))
        return complain(Key.source(), toString(std::move(E)));
    }
    return Error::success();
  }

private:
  Error complain(const toml::source_region &Where, StringRef Cause) const {
    return createStringError(Path + ":" + Twine(Where.begin.line) + ": " +
                             Cause);
  }

  Error apply(StringRef Name, const toml::node &Value, Options &Opts) const {
    if (!Options::isOption(Name))
      return createStringError("unknown option '" + Name + "'");
    auto Refuse = [&](const Twine &Cause) {
      return createStringError("option '" + Name + "' " + Cause);
    };
    if (is_contained(OnlyForOneRun, Name))
      return Refuse("belongs on the command line");
    // To verify a stranger's code must not run a command of theirs.
    if (is_contained(Commands, Name) && !IsNamed)
      return Refuse("runs a command, so name this file with --config");
    if (is_contained(Switches, Name)) {
      if (!Value.is_boolean())
        return Refuse("takes true or false");
      return **Value.as_boolean() ? Opts.set(Name) : Error::success();
    }
    if (is_contained(Lists, Name) && Value.is_array()) {
      std::vector<std::string> Items;
      for (const toml::node &Item : *Value.as_array()) {
        if (!Item.is_string())
          return Refuse("takes a list of names in quotes");
        Items.push_back(**Item.as_string());
      }
      return Items.empty() ? Error::success()
                           : Opts.set(Name.str() + "=" + join(Items, ","));
    }
    if (Value.is_number() && (Name == "timeout" || Name == "jobs"))
      return Opts.set(Name.str() + "=" +
                      (Value.is_integer()
                           ? std::to_string(**Value.as_integer())
                           : std::to_string(**Value.as_floating_point())));
    if (!Value.is_string())
      return Refuse(Name == "timeout" || Name == "jobs" ? "takes a number"
                    : is_contained(Lists, Name) ? "takes a list of names"
                                                : "takes a text in quotes");
    std::string Text = **Value.as_string();
    if (is_contained(Paths, Name) && !Text.empty() && Text != "-")
      Text = pathFrom(sys::path::parent_path(Path), Text);
    return Opts.set(Name.str() + "=" + Text);
  }

  const std::string Path;
  const bool IsNamed;
};

} // namespace

Error Options::configure(ArrayRef<std::string> Settings) {
  std::optional<std::string> Named;
  std::set<StringRef> Given;
  for (StringRef Setting : Settings) {
    auto [Name, Value] = Setting.split('=');
    Given.insert(Name);
    if (Name == "config" && Value.empty())
      return createStringError("option 'config' takes the name of a file");
    if (Name == "config" || Setting == "no-config")
      Named = Value;
    else if (Error E = set(Setting))
      return E;
  }
  std::string Path = Named ? *Named : findFile();
  if (Path.empty())
    return Error::success();
  return OptionsFile(Path, Named.has_value()).applyTo(*this, Given);
}

} // namespace hornbeam
