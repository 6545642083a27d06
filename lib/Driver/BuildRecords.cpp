//===- BuildRecords.cpp - How a build joins its objects -------------------===//

#include "BuildRecords.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include "hornbeam/Support/Shell.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace hornbeam {

static void addLink(const CompilerArgs &Args, BuildRecords &Build) {
  if (Args.product() != CompilerArgs::Product::Linked)
    return;
  BuildStep Step{Args.Folder, LinkerOptions(Args)};
  StringRef Output = Step.Linker.Output;
  // A database that was written by hand may just lack `-c`.
  if (Output != "a.out" && (Step.Linker.IsPartial || !Output.ends_with(".o")))
    Build.Steps.emplace(canonicalPath(Args.Folder, Output), Step);
}

static void addArchive(ArrayRef<std::string> Args, const std::string &Folder,
                       BuildRecords &Build) {
  std::vector<std::string> Words = expandResponseFiles(Args, Folder);
  auto Name =
      find_if(Words, [](StringRef Word) { return Word.ends_with(".a"); });
  if (Name == Words.end())
    return;
  // A long list takes several calls.
  BuildStep &Step = Build.Steps[canonicalPath(Folder, *Name)];
  Step.Folder = Folder;
  Step.IsArchive = true;
  Step.Linker.Output = *Name;
  for (const std::string &Member : make_range(std::next(Name), Words.end()))
    if (none_of(Step.Linker.Inputs,
                [&](auto &Known) { return Known.Name == Member; }))
      Step.Linker.Inputs.push_back({Member});
}

static void addCommands(StringRef Text, std::string Folder,
                        BuildRecords &Build) {
  static const Regex Archiver("(^|-)ar(-[0-9]+)?$"),
      Linker("(^|-)ld(\\.[a-z]+)?(-[0-9]+)?$");
  // One that cannot be read leaves its product unknown.
  ShellLine Line =
      expectedToOptional(splitShellLine(Text)).value_or(ShellLine());
  for (ArrayRef<std::string> Command : Line.Commands) {
    StringRef Program = sys::path::filename(Command.front());
    std::vector<std::string> Args = withoutProgram(Command);
    if (Program == "cd" && Args.size() == 1) {
      Folder = canonicalPath(Folder, Args.front());
    } else if (Archiver.match(Program)) {
      addArchive(Args, Folder, Build);
    } else if (Linker.match(Program)) {
      std::vector<std::string> Forwarded;
      for (const std::string &Word : Args)
        Forwarded.insert(Forwarded.end(), {"-Xlinker", Word});
      addLink({Forwarded, Folder}, Build);
    } else {
      addLink({Args, Folder}, Build);
    }
  }
}

static Error readNinja(const std::string &Folder, const std::string &File,
                       BuildRecords &Build) {
  std::unique_ptr<Process> Ninja;
  if (Error E =
          Process::start(
              {{"ninja", "-f", File, "-t", "compdb", "-x"}, "", Folder, true})
              .moveInto(Ninja))
    return E;
  Ninja->readAll();
  if (Ninja->status() != 0) {
    Build.Unread.push_back("the links in '" + File + "', because " +
                           Ninja->errors());
    return Error::success();
  }
  Expected<std::vector<DatabaseEntry>> Edges =
      parseDatabase(Ninja->Output, File);
  if (!Edges)
    return Edges.takeError();
  std::set<StringRef> Seen;
  for (const DatabaseEntry &Edge : *Edges)
    if (Seen.insert(Edge.Command).second)
      addCommands(Edge.Command, Folder, Build);
  return Error::success();
}

/// CMake lists the folders of all targets, each in a `CMakeFiles`.
static void readLinkFiles(StringRef List, BuildRecords &Build) {
  for (StringRef Target : split(List, '\n'))
    if (auto Text = expectedToOptional(readFile(pathFrom(Target, "link.txt"))))
      addCommands(*Text,
                  sys::path::parent_path(sys::path::parent_path(Target)).str(),
                  Build);
}

static Error readFolder(const std::string &Folder, BuildRecords &Build) {
  if (auto List = expectedToOptional(
          readFile(pathFrom(Folder, "CMakeFiles/TargetDirectories.txt"))))
    readLinkFiles(*List, Build);
  // With several configurations, each has a file of its own.
  std::error_code Code;
  for (sys::fs::directory_iterator Each(Folder, Code), End;
       !Code && Each != End; Each.increment(Code))
    if (StringRef Name = sys::path::filename(Each->path());
        Name.starts_with("build") && Name.ends_with(".ninja"))
      if (Error E = readNinja(Folder, Each->path(), Build))
        return E;
  return Error::success();
}

Expected<BuildRecords> BuildRecords::read(StringRef Database) {
  BuildRecords Build;
  Build.Name = Database;
  if (sys::fs::is_directory(Database))
    Build.Name += "/compile_commands.json";
  if (Error E = readCompileDatabase(Build.Name).moveInto(Build.Compilations))
    return E;
  std::set<std::string> Folders;
  for (const Compilation &Each : Build.Compilations) {
    addLink(Each.Args, Build);
    // The top of the build is that folder, or the nearest with CMake's cache.
    StringRef Top = Each.Args.Folder;
    while (!Top.empty() && !sys::fs::exists(pathFrom(Top, "CMakeCache.txt")))
      Top = sys::path::parent_path(Top);
    Folders.insert({Each.Args.Folder, Top.str()});
  }
  Folders.erase("");
  for (const std::string &Folder : Folders)
    if (Error E = readFolder(Folder, Build))
      return E;
  return Build;
}

std::string BuildRecords::locate(const BuildStep &Step,
                                 const LinkerOptions::Input &Input) const {
  if (!Input.IsLibrary)
    return canonicalPath(Step.Folder, Input.Name);
  std::vector<std::string> Names{"lib" + Input.Name + ".a"};
  if (StringRef(Input.Name).starts_with(":"))
    Names = {Input.Name.substr(1)};
  else if (!Input.IsStatic)
    Names.insert(Names.begin(), "lib" + Input.Name + ".so");
  for (const std::string &Folder : Step.Linker.LibraryFolders)
    for (const std::string &File : Names)
      if (std::string Path = canonicalPath(Folder, File);
          Steps.contains(Path) || sys::fs::exists(Path))
        return Path;
  return "";
}

const Compilation *BuildRecords::compilationOf(StringRef Path,
                                               StringRef Output) const {
  // If several write one object, the last has had its way.
  for (const Compilation &Each : reverse(Compilations))
    if (!Path.empty() &&
        (Each.Object == Output
             ? Each.Source == Path
             : Each.Object == Path && !Steps.contains(Each.Object)))
      return &Each;
  return nullptr;
}

std::vector<const Compilation *>
BuildRecords::partsOf(const std::string &Output, bool IsDirect) const {
  SetVector<const Compilation *, std::vector<const Compilation *>> Parts;
  std::vector<std::string> Products{Output};
  for (size_t Next = 0; Next < Products.size(); ++Next) {
    const BuildStep &Step = Steps.at(Products[Next]);
    for (const LinkerOptions::Input &Input : Step.Linker.Inputs) {
      std::string Path = locate(Step, Input);
      if (const Compilation *Part = compilationOf(Path, Products[Next]))
        Parts.insert(Part);
      else if (!IsDirect && Steps.contains(Path) &&
               !is_contained(Products, Path))
        Products.push_back(Path);
    }
  }
  return Parts.takeVector();
}

} // namespace hornbeam
