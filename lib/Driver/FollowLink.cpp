//===- FollowLink.cpp - The objects that a link would take ----------------===//

#include "FollowLink.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {
namespace {

using Objects = std::vector<ObjectFile>;

/// The objects of one program or shared library.
struct Image {
  Objects Parts;
  Interface Seen;
  Redirections Redirected;
  std::set<std::string> Hidden;
  bool LimitsExports = false;

  /// What another image can see of it.
  Interface exported() const {
    Interface Visible = Seen;
    std::erase_if(Visible.Symbols,
                  [&](auto &Symbol) { return Hidden.contains(Symbol.first); });
    return Visible;
  }
  void add(ObjectFile Object) {
    Seen.merge(Object.Seen);
    Hidden.insert(Object.Hidden.begin(), Object.Hidden.end());
    Parts.push_back(std::move(Object));
  }
  Binding bindingOf(const std::string &Name) const {
    auto Found = Seen.Symbols.find(Name);
    return Found == Seen.Symbols.end() ? Binding::WeakUse : Found->second;
  }
  bool lacks(const std::string &Name) const {
    if (bindingOf(Name) >= Binding::Weak)
      return false;
    if (Redirected.Wrapped.contains(Name))
      return bindingOf("__real_" + Name) == Binding::Use;
    if (StringRef Plain = Name; Plain.consume_front("__wrap_") &&
                                Redirected.Wrapped.contains(Plain.str()) &&
                                bindingOf(Plain.str()) != Binding::WeakUse)
      return true;
    return bindingOf(Name) == Binding::Use;
  }
  /// Moves those \p Members here that it needs.
  void pull(Objects &Members) {
    auto IsNeeded = [&](const ObjectFile &Member) {
      return any_of(Member.Seen.Symbols, [&](const auto &Symbol) {
        return Symbol.second >= Binding::Weak && lacks(Symbol.first);
      });
    };
    for (auto Next = find_if(Members, IsNeeded); Next != Members.end();
         Next = find_if(Members, IsNeeded)) {
      add(std::move(*Next));
      Members.erase(Next);
    }
  }
};

class Follower {
public:
  Follower(const BuildRecords &Build, ObjectMaker Compile)
      : Build(Build), Compile(Compile) {}

  Error link(const std::string &Output, Image &Result) {
    const BuildStep &Step = Build.Steps.at(Output);
    Result.Redirected = Step.Linker.Redirected;
    for (const std::string &Name : Step.Linker.Required)
      Result.Seen.add(Name, Binding::Use);
    if (Step.makesExecutable())
      Result.Seen.add("main", Binding::Use);
    Result.LimitsExports = Step.Linker.LimitsExports;
    Active.insert(Output);
    Objects Unused;
    for (const LinkerOptions::Input &Input : Step.Linker.Inputs) {
      Objects Members;
      if (Error E = addFile(Build.locate(Step, Input), Output, Result, Members))
        return E;
      if (Input.IsWhole || Step.IsArchive)
        for (ObjectFile &Member : std::exchange(Members, {}))
          Result.add(std::move(Member));
      if (!Step.Linker.SearchesBackwards)
        Result.pull(Members);
      append_range(Unused, Members);
      if (Step.Linker.SearchesBackwards)
        Result.pull(Unused);
    }
    // A group of archives is searched again, and lld does so with all.
    Result.pull(Unused);
    // Code that cannot be read may need any of the rest.
    if (any_of(Result.Parts, [](auto &Part) {
          return Part.Form == ObjectFile::Kind::Opaque;
        }))
      for (ObjectFile &Member : Unused)
        Result.add(isIndependent(Member, Result)
                       ? Member
                       : outside(Member.Name, Member.Seen,
                                 ObjectFile::Kind::Relocatable));
    Active.erase(Output);
    return Error::success();
  }

  /// Whether the rest of \p Whole runs the same with and without \p Member.
  static bool isIndependent(const ObjectFile &Member, const Image &Whole) {
    return Member.Seen.HookBytes == 0 &&
           none_of(Member.Seen.Symbols, [&](const auto &Symbol) {
             return Symbol.second >= Binding::Weak &&
                    Whole.Seen.Symbols.contains(Symbol.first);
           });
  }

  static ObjectFile outside(StringRef Name, const Interface &Seen,
                            ObjectFile::Kind Form) {
    ObjectFile Result{Name.str(), Form, Seen};
    Result.Foreign = Seen;
    return Result;
  }

  /// The build's own, by their paths.
  std::map<std::string, Image> Libraries;

private:
  /// An archive gives its \p Members instead.
  Error addFile(const std::string &Path, const std::string &Output,
                Image &Result, Objects &Members) {
    if (Path.empty() || Active.contains(Path) || isSystemFile(Path))
      return Error::success();
    if (const Compilation *Part = Build.compilationOf(Path, Output))
      return add(Compile(*Part), Result);
    if (Build.Steps.contains(Path))
      return addProduct(Path, Result, Members);

    file_magic Magic;
    StringRef Extension = sys::path::extension(Path);
    if (identify_magic(Path, Magic)) {
      if (Extension == ".o" || Extension == ".a")
        Result.add(ObjectFile::opaque(Path));
    } else if (Magic == file_magic::archive) {
      return readArchive(Path).moveInto(Members);
    } else if (Magic != file_magic::unknown) {
      return add(ObjectFile::read(Path), Result);
    } else if (is_contained({".so", ".ld", ".lds", ".x"}, Extension)) {
      Result.Redirected.readScript(Path);
    } else { // A source that the database lacks.
      Result.add(ObjectFile::opaque(Path));
    }
    return Error::success();
  }

  Error addProduct(const std::string &Path, Image &Result, Objects &Members) {
    const BuildStep &Step = Build.Steps.at(Path);
    bool IsLibrary = !Step.IsArchive && !Step.Linker.IsPartial;
    Image Own, &Inner = IsLibrary ? Libraries[Path] : Own;
    if (Inner.Parts.empty())
      if (Error E = link(Path, Inner))
        return E;
    if (IsLibrary) {
      // If its exports are in doubt, a member that rivals it shows the doubt.
      Interface Offered = Inner.exported();
      Offered.HookBytes = 0;
      if (Inner.LimitsExports)
        std::erase_if(Offered.Symbols, [](auto &Symbol) {
          return Symbol.second >= Binding::Weak;
        });
      Result.Seen.merge(Offered);
    } else if (Step.IsArchive) {
      Members = std::move(Inner.Parts);
    } else {
      // Within it, calls are already bound to their definitions.
      Inner.Redirected.Start.clear();
      if (Inner.Redirected != Redirections() ||
          !Result.Redirected.Wrapped.empty())
        Result.Redirected.Obstacle = "the partial link of '" + Path + "'";
      for (ObjectFile &Part : Inner.Parts)
        Result.add(std::move(Part));
    }
    return Error::success();
  }

  static Error add(Expected<ObjectFile> Object, Image &Result) {
    if (!Object)
      return Object.takeError();
    Result.add(std::move(*Object));
    return Error::success();
  }

  const BuildRecords &Build;
  ObjectMaker Compile;
  std::set<std::string> Active;
};

/// What its own objects define and use.
Interface ownSymbols(const Image &Whole) {
  Interface All;
  for (const ObjectFile &Part : Whole.Parts)
    All.merge(Part.Seen);
  return All;
}

/// Why \p Library is not just more objects of a program with the \p Others;
/// empty if it is. \p Doubtful gets the symbols that either may define for
/// both.
std::string findObstacle(const Image &Library, ArrayRef<Interface> Others,
                         std::vector<std::string> &Doubtful) {
  std::string Obstacle;
  Interface Own = ownSymbols(Library);
  bool IsUsed = false;
  for (const auto &[Name, Kind] : Own.Symbols)
    for (const Interface &Other : Others) {
      auto Found = Other.Symbols.find(Name);
      if (Kind < Binding::Weak || Found == Other.Symbols.end())
        continue;
      IsUsed |= Found->second == Binding::Use;
      // A plain use of the program's own name could not have linked otherwise.
      bool MayMiss = Library.LimitsExports &&
                     (Found->second != Binding::Use || isInLibrary(Name));
      if (MayMiss)
        Doubtful.push_back(Name);
      if (MayMiss || Found->second >= Binding::Weak ||
          Library.Hidden.contains(Name))
        Obstacle = "it has a '" + Name + "' of its own";
    }
  // The first of the others is the program.
  if (Own.HookBytes > 0 &&
      (!IsUsed || any_of(Others.drop_front(),
                         [](auto &Other) { return Other.HookBytes > 0; })))
    return "only the loader decides whether and when its constructors run";
  return Library.Redirected == Redirections() ? Obstacle
                                              : "its link redirects symbols";
}

} // namespace

Expected<Objects> followLink(const BuildRecords &Build,
                             const std::string &Output, ObjectMaker Compile,
                             LinkerOptions &Linker) {
  Follower Steps(Build, Compile);
  Image Program;
  if (Error E = Steps.link(Output, Program))
    return E;
  const BuildStep &Step = Build.Steps.at(Output);
  Linker = Step.Linker;
  Linker.Redirected = Program.Redirected;
  Linker.IsShared = !Step.makesExecutable();

  // A library's constructors run first.
  Objects All;
  for (const auto &[Path, Library] : Steps.Libraries) {
    std::vector<Interface> Others{ownSymbols(Program)};
    for (const auto &[OtherPath, Other] : Steps.Libraries)
      if (OtherPath != Path)
        Others.push_back(ownSymbols(Other));
    ObjectFile Outside =
        Follower::outside(Path, Library.exported(), ObjectFile::Kind::Linked);
    Outside.WhyOutside = Linker.Redirected.Wrapped.empty()
                             ? findObstacle(Library, Others, Outside.Altered)
                             : "--wrap does not reach into it";
    if (Outside.WhyOutside.empty())
      append_range(All, Library.Parts);
    else
      All.push_back(std::move(Outside));
  }
  append_range(All, Program.Parts);
  return All;
}

} // namespace hornbeam
