//===- CompileDatabase.cpp - compile_commands.json ------------------------===//

#include "hornbeam/Driver/CompileDatabase.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/StringSaver.h"

using namespace llvm;

namespace hornbeam {
namespace {

struct Entry {
  std::string Directory, File;
  std::vector<std::string> Arguments;
};

bool fromJSON(const json::Value &Value, Entry &E, json::Path Where) {
  json::ObjectMapper Fields(Value, Where);
  if (!Fields || !Fields.map("directory", E.Directory) ||
      !Fields.map("file", E.File) ||
      !Fields.mapOptional("arguments", E.Arguments))
    return false;
  std::string Command;
  if (E.Arguments.empty() && !Fields.map("command", Command))
    return false;
  BumpPtrAllocator Arena;
  StringSaver Saver(Arena);
  SmallVector<const char *> Words;
  cl::TokenizeGNUCommandLine(Command, Saver, Words);
  append_range(E.Arguments, Words);
  return true;
}

std::string resolve(StringRef Folder, StringRef Path) {
  SmallString<128> Joined(sys::path::is_absolute(Path) ? "" : Folder), Real;
  sys::path::append(Joined, Path);
  return (sys::fs::real_path(Joined, Real) ? Joined : Real).str().str();
}

} // namespace

Expected<DatabaseSelection> readCompileDatabase(StringRef Path,
                                                ArrayRef<std::string> Wanted) {
  std::string File = Path.str();
  if (sys::fs::is_directory(File))
    File += "/compile_commands.json";
  auto Buffer = MemoryBuffer::getFile(File);
  if (!Buffer)
    return createFileError(File, Buffer.getError());
  StringRef Text = (*Buffer)->getBuffer();
  if (hasUTF16ByteOrderMark({Text.data(), Text.size()}))
    return createFileError(File,
                           createStringError("it is UTF-16; save it as UTF-8"));
  Text.consume_front("\xEF\xBB\xBF");
  auto Entries = json::parse<std::vector<Entry>>(Text, "entries");
  if (!Entries)
    return createFileError(File, Entries.takeError());

  StringSet<> Selected, Seen;
  for (const std::string &Name : Wanted)
    Selected.insert(resolve(".", Name));
  DatabaseSelection Result;
  for (const Entry &E : *Entries) {
    std::string Folder = resolve(sys::path::parent_path(File), E.Directory);
    std::string Source = resolve(Folder, E.File);
    // The compiler's own name reads as an input, and is ignored with the rest.
    CompilerArgs Args(E.Arguments, Folder);
    auto Input = find_if(Args.Inputs, [&](const CompilerArgs::Input &I) {
      return I.isC() && resolve(Folder, I.Path) == Source;
    });
    if (Input == Args.Inputs.end() ||
        (!Wanted.empty() && !Selected.contains(Source)))
      Result.IsComplete = false;
    else if (Seen.insert(Source).second) // A file may be built twice.
      Result.Sources.push_back(sourceOf(Args, *Input));
  }
  for (const std::string &Name : Wanted)
    if (!Seen.contains(resolve(".", Name)))
      return createStringError("'" + Twine(Name) + "' is not a C file in " +
                               File);
  if (Result.Sources.empty())
    return createStringError(File + " has no C file");
  return Result;
}

} // namespace hornbeam
