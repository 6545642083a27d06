//===- CompileDatabase.cpp - compile_commands.json ------------------------===//

#include "CompileDatabase.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Shell.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

// NOLINTNEXTLINE(misc-use-internal-linkage): json::parse finds it by its type.
bool fromJSON(const json::Value &Value, DatabaseEntry &E, json::Path Where) {
  json::ObjectMapper Fields(Value, Where);
  return Fields && Fields.map("directory", E.Directory) &&
         Fields.map("file", E.File) &&
         Fields.mapOptional("arguments", E.Arguments) &&
         (!E.Arguments.empty() || Fields.map("command", E.Command));
}

Expected<std::vector<DatabaseEntry>> parseDatabase(StringRef Text,
                                                   StringRef Name) {
  if (hasUTF16ByteOrderMark({Text.data(), Text.size()}))
    return createFileError(Name,
                           createStringError("it is UTF-16; save it as UTF-8"));
  Text.consume_front("\xEF\xBB\xBF");
  auto Entries = json::parse<std::vector<DatabaseEntry>>(Text, "entries");
  if (!Entries)
    return createFileError(Name, Entries.takeError());
  return Entries;
}

ArrayRef<std::string> withoutProgram(ArrayRef<std::string> Command) {
  Command = Command.drop_while([](StringRef Word) {
    return (Word.contains('=') && !Word.starts_with("-")) ||
           is_contained({"ccache", "sccache", "distcc", "icecc", "env"},
                        sys::path::filename(Word));
  });
  return Command.drop_front(!Command.empty());
}

bool isClang(ArrayRef<std::string> Command) {
  Command = Command.drop_back(withoutProgram(Command).size());
  StringRef Name = Command.empty() ? "" : sys::path::filename(Command.back());
  return Name.contains("clang") || Name == "hornbeam-cc";
}

Expected<SourceFile> Compilation::source() const {
  CompilerArgs Usable = Args;
  std::erase_if(Usable.Flags, [](const CompilerArgs::Flag &F) {
    return StringRef(F.Words.front()).starts_with("--hornbeam-");
  });
  if (Error E = IsByClang ? Error::success() : dropGccFlags(Usable))
    return createFileError(Source, std::move(E));
  SourceFile Result = sourceOf(Usable, File);
  for (const std::string &Word : Unexpanded)
    if (is_contained(Result.Flags, Word))
      return createFileError(Source,
                             createStringError("a shell would expand '" + Word +
                                               "' in its command"));
  return Result;
}

std::string Compilation::target() const {
  StringRef Written = Args.Output;
  for (StringRef Part :
       make_range(sys::path::begin(Written), sys::path::end(Written)))
    if (Part.consume_back(".dir") || Part.consume_back(".p"))
      return Part.str();
  return "";
}

/// Nothing if no command of \p Entry names its file.
static Expected<std::optional<Compilation>>
interpret(const DatabaseEntry &Entry, StringRef DatabaseFolder) {
  ShellLine Line{{Entry.Arguments}};
  if (Entry.Arguments.empty())
    if (Error E = splitShellLine(Entry.Command).moveInto(Line))
      return E;
  std::string Folder = canonicalPath(DatabaseFolder, Entry.Directory);
  std::string Source = canonicalPath(Folder, Entry.File);
  for (const std::vector<std::string> &Command : Line.Commands) {
    if (Command.size() == 2 && Command.front() == "cd")
      Folder = canonicalPath(Folder, Command.back());
    CompilerArgs Args(withoutProgram(Command), Folder);
    for (const CompilerArgs::Input &File : Args.Inputs)
      if (canonicalPath(Folder, File.Path) == Source)
        return Compilation{Source,
                           canonicalPath(Folder, Args.objectOf(File)),
                           Args,
                           File,
                           isClang(Command),
                           Line.Unexpanded};
  }
  return std::nullopt;
}

Expected<std::vector<Compilation>> readCompileDatabase(StringRef File) {
  std::string Text;
  std::vector<DatabaseEntry> Entries;
  if (Error E = readFile(File).moveInto(Text))
    return E;
  if (Error E = parseDatabase(Text, File).moveInto(Entries))
    return E;
  std::vector<Compilation> All;
  for (auto [Position, Entry] : enumerate(Entries)) {
    // A tool that watches a build also sees what its compilers start.
    if (is_contained(Entry.Arguments, "-cc1") ||
        (is_contained(Entry.Arguments, "-D__HORNBEAM__") &&
         is_contained(Entry.Arguments, "-emit-llvm")))
      continue;
    std::string Place = (File + ": entries[" + Twine(Position) + "]").str();
    std::optional<Compilation> Found;
    if (Error E =
            interpret(Entry, sys::path::parent_path(File)).moveInto(Found))
      return createStringError(Place + ": " + toString(std::move(E)));
    if (!Found) // What it compiles is unknown, so it stands as foreign code.
      Found = Compilation{canonicalPath(Entry.Directory, Entry.File),
                          "",
                          CompilerArgs({}),
                          {Entry.File, "unknown"}};
    if (!Found->File.isHeader() &&
        !CompilerArgs::Input{Entry.File, "none"}.isHeader())
      All.push_back(std::move(*Found));
  }
  return All;
}

} // namespace hornbeam
