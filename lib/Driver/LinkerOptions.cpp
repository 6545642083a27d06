//===- LinkerOptions.cpp - What a linker is told --------------------------===//
//
// Linkers have no table that could be shared. An option that is not named here
// only arranges the output, or else shows in the files that the linker takes.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Driver/LinkerOptions.h"
#include "ClangOptions.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace hornbeam {

using namespace options;

/// Names, and single other characters, without comments and quotes.
static SmallVector<StringRef> tokensOf(StringRef Script) {
  auto IsLetter = [](char C) {
    return isAlnum(C) || StringRef("_.$").contains(C);
  };
  SmallVector<StringRef> Tokens;
  while (!(Script = Script.ltrim(" \t\r\n\"")).empty()) {
    if (Script.consume_front("/*")) {
      Script = Script.split("*/").second;
      continue;
    }
    Tokens.push_back(Script.take_front(
        std::max<size_t>(Script.take_while(IsLetter).size(), 1)));
    Script = Script.drop_front(Tokens.back().size());
  }
  return Tokens;
}

void Redirections::readScript(StringRef Path) {
  std::string Name = ("the linker script '" + Path + "'").str();
  std::optional<std::string> Text = expectedToOptional(readFile(Path));
  if (!Text) {
    Obstacle = Name;
    return;
  }
  SmallVector<StringRef> Tokens = tokensOf(*Text);
  for (ArrayRef<StringRef> Rest = Tokens; Rest.size() > 2;
       Rest = Rest.drop_front()) {
    // The second form is `+=` and its like.
    if (Rest[1] == "=" ||
        (Rest[2] == "=" && StringRef("+-*/&|^").contains(Rest[1])))
      Assigned.try_emplace(Rest[0].str(), Name);
    else if (Rest[0] == "ENTRY" && Rest[2] != "_start")
      Start = ("the entry '" + Rest[2] + "'").str();
    else if (Rest[0] == "INCLUDE" || Rest[0] == "OVERLAY")
      Obstacle = Rest[0].str() + " in " + Name;
  }
}

/// The linker's command line, as far as the user wrote it.
static std::vector<std::string> linkerWords(const CompilerArgs &Args) {
  std::vector<std::string> Words;
  for (const CompilerArgs::Flag &F : Args.Flags)
    if (F.is(OPT_INPUT) || F.is(OPT_Wl_COMMA) || F.is(OPT_Xlinker))
      append_range(Words, F.Values);
    else if (F.is(OPT_L) || F.is(OPT_l) || F.is(OPT_o))
      Words.insert(Words.end(), {F.is(OPT_L)   ? "-L"
                                 : F.is(OPT_l) ? "-l"
                                               : "-o",
                                 F.Values.front()});
    else if (F.is(OPT_Link_Group) || F.is(OPT_shared) || F.is(OPT_static))
      append_range(Words, F.Words);
    else if (F.is(OPT_config))
      append_range(Words, linkerWords(CompilerArgs("@" + F.Values.front(),
                                                   Args.Folder)));
  return expandResponseFiles(Words, Args.Folder);
}

namespace {

/// GNU ld takes a long option after one dash or two, and cut short.
class Reader {
public:
  Reader(ArrayRef<std::string> Words, StringRef Folder, LinkerOptions &Result)
      : Rest(Words), Folder(Folder), Result(Result) {}

  void run() {
    while (!Rest.empty()) {
      Word = next();
      if (!Word.starts_with("-"))
        Result.Inputs.push_back({Word.str(), false, IsWhole});
      else if (!readSwitch() && !readRedirection())
        readInput();
    }
    // A script is looked for like a library.
    for (const std::string &Script : Scripts) {
      std::string Path = pathFrom(Folder, Script);
      for (const std::string &Other : Result.LibraryFolders)
        if (!sys::fs::exists(Path) && sys::fs::exists(pathFrom(Other, Script)))
          Path = pathFrom(Other, Script);
      Result.Redirected.readScript(Path);
    }
  }

private:
  StringRef next() {
    return Rest.empty() ? StringRef()
                        : std::exchange(Rest, Rest.drop_front()).front();
  }

  /// \p Least is how many letters tell \p Name from all other options.
  bool isLong(StringRef Name, size_t Least) const {
    StringRef Written = Word.split('=').first.ltrim('-');
    return Written.size() >= std::min(Least, Name.size()) &&
           Name.starts_with(Written);
  }
  bool hasLong(StringRef Name, size_t Least) {
    if (!isLong(Name, Least))
      return false;
    Value = Word.contains('=') ? Word.split('=').second : next();
    return true;
  }
  bool hasShort(StringRef Flag) {
    if (!Word.starts_with(Flag))
      return false;
    Value = Word == Flag ? next() : Word.drop_front(Flag.size());
    return true;
  }
  /// For a letter with which long options start too, as in `-export-dynamic`.
  bool hasShortName(StringRef Flag) {
    return !Word.drop_front().contains('-') && hasShort(Flag);
  }

  bool readSwitch() {
    if (isLong("whole-archive", 3) || isLong("no-whole-archive", 6))
      IsWhole = !Word.contains("no-");
    else if (isLong("shared", 3) || isLong("Bshareable", 3))
      Result.IsShared = true;
    else if (Word == "-r" || Word == "-i" || Word == "-Ur" ||
             isLong("relocatable", 4))
      Result.IsPartial = true;
    else if (isLong("static", 4) || isLong("Bstatic", 3))
      IsStatic = true;
    else if (isLong("Bdynamic", 2))
      IsStatic = false;
    else if (isLong("push-state", 2))
      States.emplace_back(IsWhole, IsStatic);
    else if (isLong("pop-state", 3) && !States.empty())
      std::tie(IsWhole, IsStatic) = States.pop_back_val();
    else if (isLong("gc-sections", 2))
      Result.CollectsSets = Result.SearchesBackwards;
    else if (Word == "-E" || Word == "-rdynamic" ||
             isLong("export-dynamic", 14))
      Result.ExportsAll = true;
    else if (Word == "-t" || isLong("trace", 5))
      Result.Traces = true;
    else
      return false;
    return true;
  }

  bool readRedirection() {
    Redirections &R = Result.Redirected;
    bool PlacesSection = Word.starts_with("-Ttext") ||
                         Word.starts_with("-Tdata") ||
                         Word.starts_with("-Tbss") || Word.contains("-segment");
    if (hasLong("wrap", 2)) {
      R.Wrapped.insert(Value.str());
    } else if (hasLong("defsym", 4)) {
      R.Assigned[Value.split('=').first.trim(" \"").str()] = "--defsym";
    } else if (hasLong("script", 2) || hasLong("default-script", 10) ||
               hasLong("dT", 2) || (!PlacesSection && hasShort("-T"))) {
      Scripts.push_back(Value.str());
    } else if (hasLong("entry", 3) || hasShortName("-e")) {
      R.Start =
          Value == "_start" ? R.Start : ("the entry '" + Value + "'").str();
    } else if (hasLong("init", 3) || hasLong("fini", 3)) {
      R.Hook = ("the linker's hook '" + Value + "'").str();
    } else if (hasLong("icf", 3)) {
      R.FoldsFunctions = Value == "all";
    } else if (hasLong("just-symbols", 1) || hasShort("-R")) {
      if (sys::fs::is_regular_file(
              pathFrom(Folder, Value))) // Else it is -rpath.
        R.Obstacle =
            ("the symbols that the linker takes from '" + Value + "'").str();
    } else if (Word == "-c" || hasLong("mri-script", 2) ||
               hasLong("remap-inputs", 5) || hasLong("remap-inputs-file", 13)) {
      R.Obstacle = ("the linker's option '" + Word + "'").str();
    } else {
      return false;
    }
    return true;
  }

  void readInput() {
    if (hasLong("library-path", 8) || hasShort("-L"))
      Result.LibraryFolders.push_back(pathFrom(Folder, Value));
    else if (hasLong("library", 7) || hasShort("-l"))
      Result.Inputs.push_back({Value.str(), true, IsWhole, IsStatic});
    else if (hasLong("undefined", 9) || hasLong("require-defined", 3) ||
             hasShortName("-u"))
      Result.Required.push_back(Value.str());
    else if (hasLong("output", 6) ||
             (!isLong("oformat", 2) && hasShortName("-o")))
      Result.Output = Value;
    else if (hasLong("version-script", 8) || hasLong("exclude-libs", 9))
      Result.LimitsExports = true;
    else // These are no inputs, though they can be the names of files.
      std::ignore = hasLong("soname", 3) || hasLong("Map", 3) ||
                    hasLong("dynamic-list", 12);
  }

  ArrayRef<std::string> Rest;
  StringRef Folder, Word, Value;
  LinkerOptions &Result;
  std::vector<std::string> Scripts;
  bool IsWhole = false, IsStatic = false;
  SmallVector<std::pair<bool, bool>> States;
};

} // namespace

LinkerOptions::LinkerOptions(const CompilerArgs &Args) {
  if (Args.last({OPT_nostartfiles, OPT_nostdlib}))
    Redirected.Start = "the program's own start-up code";
  if (const CompilerArgs::Flag *Choice =
          Args.last({OPT_fuse_ld_EQ, OPT_ld_path_EQ}))
    SearchesBackwards = StringRef(Choice->Values.front()).contains("lld") ||
                        StringRef(Choice->Values.front()).contains("mold");
  Reader(linkerWords(Args), Args.Folder, *this).run();
}

} // namespace hornbeam
