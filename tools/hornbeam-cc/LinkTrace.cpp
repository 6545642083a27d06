//===- LinkTrace.cpp - The files that the linker took ---------------------===//

#include "LinkTrace.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace hornbeam::cc {

using Entry = LinkTrace::Entry;

/// GNU ld writes `(lib.a)member.o`, and the others `lib.a(member.o)`.
static std::optional<Entry> parseLine(StringRef Line) {
  Line.consume_front("trace: ");
  if (sys::fs::is_regular_file(Line))
    return Entry{Line.str()};
  bool IsGnu = !Line.ends_with(")") && Line.starts_with("(");
  // A name may have parentheses of its own.
  for (auto [Position, C] : enumerate(Line)) {
    StringRef File = Line.slice(IsGnu, Position);
    StringRef Member = Line.substr(Position + 1);
    // A line of a link map can start in the same way, and go on.
    if (C == (IsGnu ? ')' : '(') && sys::fs::is_regular_file(File) &&
        (IsGnu || Member.consume_back(")")) && !Member.contains(") "))
      return Entry{File.str(), Member.str()};
  }
  // The compiler has removed its temporary objects, but not their folder.
  if (Line.ends_with(".o") &&
      sys::fs::is_directory(sys::path::parent_path(Line)))
    return Entry{Line.str()};
  return std::nullopt;
}

LinkTrace::LinkTrace(StringRef Text) {
  for (StringRef Line : split(Text, '\n')) {
    std::optional<Entry> Found = parseLine(Line);
    HasOtherText |= !Found && !Line.empty();
    if (Found)
      Entries.push_back(*Found);
  }
}

namespace {

class Reader {
public:
  Reader(const Command &Call, ArrayRef<Records> Sources,
         const ObjectFile &Linked, LinkerOptions &Linker)
      : Call(Call), Sources(Sources), Linked(Linked), Linker(Linker),
        IsTaken(Sources.size()) {}

  Error add(const Entry &Next) {
    bool IsNamed = any_of(Linker.Inputs,
                          [&](auto &Input) { return Input.Name == Next.File; });
    // The user's own `crt1.o` is not the system's.
    if (isSystemFile(Next.File) &&
        !(IsNamed && StringRef(Next.File).ends_with(".o")))
      return Error::success();
    if (!Next.Member.empty())
      return addMember(Next);
    if (std::optional<size_t> Position =
            IsNamed ? std::nullopt : findSource(Next.File))
      return addSource(*Position);

    file_magic Magic;
    if (identify_magic(Next.File, Magic))
      addMissing(Next.File);
    else if (Magic == file_magic::unknown)
      Linker.Redirected.readScript(Next.File);
    else if (Magic != file_magic::archive)
      return ObjectFile::read(Next.File).moveInto(Objects.emplace_back());
    return Error::success();
  }

  Error finish() {
    // gold does not list what it passes to the optimiser. Other code than what
    // shows in the result may have been there.
    if (HasOptimisedCode && !HasBitcode && none_of(Objects, [](auto &Each) {
          return Each.Form == ObjectFile::Kind::Bitcode;
        })) {
      for (const std::string &Bitcode : Linked.Embedded.Modules)
        if (none_of(Objects, [&](auto &Each) {
              return is_contained(Each.Embedded.Modules, Bitcode);
            }))
          if (Error E = ObjectFile::ofSource(Linked.Name, Bitcode)
                            .moveInto(Objects.emplace_back()))
            return E;
      Objects.push_back(
          ObjectFile::opaque("the linker's list of objects for -flto"));
    }
    for (size_t Position : seq(Sources.size()))
      if (Call.Args.Inputs[Position].isC() && !IsTaken[Position])
        if (Error E = addSource(Position))
          return E;
    return Error::success();
  }

  std::vector<ObjectFile> Objects;

private:
  void addMissing(StringRef Path) {
    StringRef Name = sys::path::filename(Path);
    if (Name.starts_with("lto-llvm-") || Name.contains(".lto.") ||
        Name.contains(".ltrans"))
      HasOptimisedCode = true;
    else
      Objects.push_back(ObjectFile::opaque(Path));
  }

  /// The input that the compiler has turned into the object at \p Path.
  std::optional<size_t> findSource(StringRef Path) const {
    static const Regex Temporary("^(.*)-[0-9a-f]{6}\\.o$");
    SmallVector<StringRef, 2> Parts;
    bool IsTemporary = !sys::fs::exists(Path) &&
                       Temporary.match(sys::path::filename(Path), &Parts);
    for (auto [Position, File] : enumerate(Call.Args.Inputs)) {
      StringRef Name = sys::path::filename(File.Path);
      file_magic Magic;
      bool IsSource = identify_magic(File.Path, Magic) ||
                      Magic == file_magic::unknown ||
                      (Magic == file_magic::bitcode && Name.ends_with(".bc"));
      // With -save-temps it keeps its object, under the source's name.
      if (IsSource && !IsTaken[Position] &&
          (IsTemporary ? Parts[1] == Name.split('.').first
                       : Call.Args.savesTemporaries() &&
                             sys::path::filename(Path) ==
                                 sys::path::stem(Name).str() + ".o"))
        return Position;
    }
    return std::nullopt;
  }

  Error addSource(size_t Position) {
    IsTaken[Position] = true;
    HasBitcode |= Call.Args.usesLTO();
    const CompilerArgs::Input &File = Call.Args.Inputs[Position];
    const Records &Own = Sources[Position];
    if (!Own.Modules.empty()) {
      Error E = ObjectFile::ofSource(File.Path, Own.Modules.front())
                    .moveInto(Objects.emplace_back());
      if (Call.Args.usesLTO())
        Objects.back().Form = ObjectFile::Kind::Bitcode;
      return E;
    }

    // Its object is gone, and only another can tell its symbols.
    SourceFile Source = sourceOf(Call.Args, File);
    Invocation Clang{Source.Flags, Call.Input, "", /*CapturesErrors=*/true};
    Clang.Args.insert(Clang.Args.end(), {"-Qunused-arguments", "-c", "-o", "-",
                                         "-x", File.Language, "--", File.Path});
    Objects.push_back(
        expectedToOptional(
            ObjectFile::parse(File.Path, finishClang(Clang)->Output))
            .value_or(ObjectFile::opaque(File.Path)));
    Objects.back().Embedded.Failures = Own.Failures;
    return Error::success();
  }

  Error addMember(const Entry &Next) {
    // Linkers differ on how they name the members of a thin archive.
    auto Members = readArchive(Next.File, [&](StringRef Name) {
      return sys::path::filename(Name) == sys::path::filename(Next.Member);
    });
    if (!Members)
      return Members.takeError();
    size_t Before = Objects.size();
    // Of several with one name, the records in the result tell which it took.
    for (ObjectFile &Member : *Members) {
      bool IsLinked = Members->size() == 1 ||
                      all_of(Member.Embedded.Modules, [&](auto &Bitcode) {
                        return is_contained(Linked.Embedded.Modules, Bitcode);
                      });
      if (IsLinked)
        Objects.push_back(std::move(Member));
    }
    if (Objects.size() == Before)
      Objects.push_back(
          ObjectFile::opaque(Next.File + "(" + Next.Member + ")"));
    return Error::success();
  }

  const Command &Call;
  ArrayRef<Records> Sources;
  const ObjectFile &Linked;
  LinkerOptions &Linker;
  std::vector<bool> IsTaken;
  bool HasOptimisedCode = false, HasBitcode = false;
};

} // namespace

Expected<std::vector<ObjectFile>> LinkTrace::read(const Command &Call,
                                                  ArrayRef<Records> Sources,
                                                  const ObjectFile &Linked,
                                                  LinkerOptions &Linker) const {
  if (Entries.empty())
    return createStringError("the linker does not say which files it took");
  Reader Files(Call, Sources, Linked, Linker);
  std::set<std::pair<StringRef, StringRef>> Seen;
  for (const Entry &Next : Entries)
    if (Seen.emplace(Next.File, sys::path::filename(Next.Member)).second)
      if (Error E = Files.add(Next))
        return E;
  if (Error E = Files.finish())
    return E;
  return std::move(Files.Objects);
}

} // namespace hornbeam::cc
