//===- Build.cpp - One program of a build ---------------------------------===//

#include "hornbeam/Driver/Build.h"
#include "FollowLink.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {
namespace {

using Compilations = std::vector<const Compilation *>;
using Names = std::vector<std::string>;

bool isC(const Compilation *Part) { return Part->File.isC(); }

/// What --program takes for it where no link is on record.
std::string labelOf(const Compilation &Part) {
  std::string Target = Part.target();
  return Target.empty() ? Part.Args.objectOf(Part.File) : Target;
}

Error refuse(const Twine &Problem, const std::set<std::string> &Candidates) {
  return createStringError(
      Problem + "; choose with --program: " + join(Candidates, ", "));
}

class BuildLoader {
public:
  BuildLoader(const BuildRequest &Request, const BuildRecords &Build,
              LLVMContext &Context, Options &Opts)
      : Request(Request), Build(Build), Context(Context), Opts(Opts) {
    for (const std::string &File : Request.Files)
      Wanted.insert(canonicalPath("", File));
  }

  Expected<std::unique_ptr<Module>> run() {
    Compilations All;
    append_range(All, make_pointer_range(Build.Compilations));
    if (Error E = requireWanted(All, Build.Name))
      return E;
    if (none_of(All, isC))
      return createStringError(Build.Name + " has no C file");
    Opts.Around.Unverified = Build.Unread;

    Names Programs = findPrograms();
    if (Programs.empty())
      return loadUnlinked(All);
    if (Programs.size() > 1 && (Wanted.empty() || !Request.Program.empty()))
      return refuse("the build has several programs", namesOf(Programs));
    return Wanted.empty() ? loadLinked(Programs.front()) : loadPart(Programs);
  }

private:
  Error requireWanted(const Compilations &Parts, const Twine &Place) const {
    for (const std::string &File : Request.Files) {
      std::string Source = canonicalPath("", File);
      if (none_of(Parts, [&](auto *Part) {
            return isC(Part) && Part->Source == Source;
          }))
        return createStringError("'" + File + "' is not a C file in " + Place);
    }
    return Error::success();
  }

  std::string nameOf(const std::string &Output) const {
    StringRef Name = Output;
    Name.consume_front(canonicalPath("", sys::path::parent_path(Build.Name)) +
                       "/");
    return Name.str();
  }

  std::set<std::string> namesOf(const Names &Outputs) const {
    std::set<std::string> Result;
    for (const std::string &Output : Outputs)
      Result.insert(nameOf(Output));
    return Result;
  }

  /// The products that the request can mean.
  Names findPrograms() const {
    Names ByPath, ByName, ByTarget, Fitting;
    for (const auto &[Output, Step] : Build.Steps) {
      Compilations Direct = Build.partsOf(Output, /*IsDirect=*/true);
      if (nameOf(Output) == Request.Program ||
          Output == canonicalPath("", Request.Program))
        ByPath.push_back(Output);
      if (sys::path::filename(Output) == Request.Program)
        ByName.push_back(Output);
      if (any_of(Direct,
                 [&](auto *Part) { return Part->target() == Request.Program; }))
        ByTarget.push_back(Output);
      if (Step.makesExecutable() &&
          (Wanted.empty()
               ? any_of(Build.partsOf(Output), isC)
               : !errorToBool(requireWanted(Build.partsOf(Output), ""))))
        Fitting.push_back(Output);
    }
    if (Request.Program.empty())
      return Fitting;
    return !ByPath.empty() ? ByPath : !ByName.empty() ? ByName : ByTarget;
  }

  Expected<SourceFile> sourceOf(const Compilation &Part) const {
    Expected<SourceFile> Source = Part.source();
    if (Source)
      append_range(Source->Flags, Request.Flags);
    return Source;
  }

  Expected<ObjectFile> compile(const Compilation &Part) const {
    if (!isC(&Part))
      return expectedToOptional(ObjectFile::read(Part.Object))
          .value_or(ObjectFile::opaque(Part.Source));
    Expected<SourceFile> Source = sourceOf(Part);
    if (!Source)
      return Source.takeError();
    Expected<std::string> Bitcode = compileSource(*Source, Opts);
    if (!Bitcode)
      return Bitcode.takeError();
    Expected<ObjectFile> Object =
        ObjectFile::ofSource(Part.Source, std::move(*Bitcode));
    if (Error E = Object ? Object->refineSymbols() : Error::success())
      return E;
    return Object;
  }

  Expected<std::unique_ptr<Module>> load(ArrayRef<ObjectFile> Objects,
                                         const LinkerOptions &Linker) {
    ProgramBuilder Program(Context, Opts, Linker);
    for (const ObjectFile &Object : Objects)
      if (Error E = Program.addObject(Object))
        return E;
    return Program.take();
  }

  /// The whole of \p Output, as its link makes it.
  Expected<std::unique_ptr<Module>> loadLinked(const std::string &Output) {
    LinkerOptions Linker;
    auto Objects = followLink(
        Build, Output, [&](const Compilation &Part) { return compile(Part); },
        Linker);
    if (!Objects)
      return Objects.takeError();
    std::set<StringRef> Seen;
    for (const ObjectFile &Object : *Objects)
      Seen.insert(Object.Name);
    for (const ObjectFile &Object : *Objects)
      if (!Object.WhyOutside.empty())
        for (const Compilation *Part : Build.partsOf(Object.Name))
          Seen.insert(Part->Source);
    for (const Compilation &Part : Build.Compilations)
      if (Request.Program.empty() && isC(&Part) &&
          Seen.insert(Part.Source).second)
        Opts.Around.Unverified.push_back("'" + Part.Source +
                                         "', which is not part of '" +
                                         nameOf(Output) + "'");
    Opts.WholeProgram = !Linker.ExportsAll;
    return load(*Objects, Linker);
  }

  /// The wanted files, which each of \p Programs has.
  Expected<std::unique_ptr<Module>> loadPart(const Names &Programs) {
    LinkerOptions Linker;
    Linker.Redirected = Build.Steps.at(Programs.front()).Linker.Redirected;
    Compilations Parts;
    for (const std::string &Output : Programs) {
      if (Build.Steps.at(Output).Linker.Redirected != Linker.Redirected)
        return refuse("the files are linked in several ways",
                      namesOf(Programs));
      append_range(Parts, Build.partsOf(Output));
    }
    if (Error E = requireWanted(Parts, "'" + nameOf(Programs.front()) + "'"))
      return E;
    return loadFiles(Parts, Linker, namesOf(Programs));
  }

  /// For when no link on record says what belongs together.
  Expected<std::unique_ptr<Module>> loadUnlinked(Compilations Parts) {
    std::set<std::string> Candidates;
    for (const auto &Step : Build.Steps)
      if (any_of(Build.partsOf(Step.first), isC))
        Candidates.insert(nameOf(Step.first));
    if (Request.Program.empty())
      return loadFiles(Parts, {}, Candidates);

    auto IsChosen = [&](auto *Part) {
      return labelOf(*Part) == Request.Program;
    };
    auto Found = find_if(Parts, IsChosen);
    if (Found == Parts.end()) {
      for (const Compilation *Part :
           Candidates.empty() ? Parts : Compilations())
        Candidates.insert(labelOf(*Part));
      return refuse("the build has no program '" + Request.Program + "'",
                    Candidates);
    }
    // A target stands for its files, and an object for one way to build one.
    const Compilation *Chosen = *Found;
    bool IsTarget = !Chosen->target().empty();
    size_t Removed = std::erase_if(Parts, [&](auto *Part) {
      return !IsChosen(Part) && (IsTarget || Part->Source == Chosen->Source);
    });
    Opts.WholeProgram = !IsTarget || Removed == 0;
    if (Error E = requireWanted(Parts, "'" + Request.Program + "'"))
      return E;
    return loadFiles(Parts, {}, {});
  }

  /// Each wanted source once. \p Programs are for when its \p Parts differ.
  Expected<std::unique_ptr<Module>>
  loadFiles(const Compilations &Parts, const LinkerOptions &Linker,
            const std::set<std::string> &Programs) {
    std::map<StringRef, const Compilation *> First;
    std::vector<ObjectFile> Objects;
    for (const Compilation *Part : Parts) {
      if (!Wanted.empty() && !Wanted.contains(Part->Source)) {
        Opts.WholeProgram = false;
        continue;
      }
      auto [Earlier, IsNew] = First.emplace(Part->Source, Part);
      if (Error E = IsNew ? compile(*Part).moveInto(Objects.emplace_back())
                          : requireSame(*Earlier->second, *Part, Programs))
        return E;
    }
    return load(Objects, Linker);
  }

  Error requireSame(const Compilation &A, const Compilation &B,
                    std::set<std::string> Programs) const {
    if (&A == &B || !isC(&A))
      return Error::success();
    SourceFile One, Other;
    if (Error E =
            joinErrors(sourceOf(A).moveInto(One), sourceOf(B).moveInto(Other)))
      return E;
    if (meanTheSame(One, Other))
      return Error::success();
    if (Programs.size() < 2) {
      Programs.clear();
      for (const Compilation &Part : Build.Compilations)
        if (Part.Source == A.Source)
          Programs.insert(labelOf(Part));
    }
    std::string Problem = "'" + A.Source + "' is built in several ways";
    if (Programs.size() < 2)
      return createStringError(Problem + ", into the same object");
    return refuse(Problem, Programs);
  }

  const BuildRequest &Request;
  const BuildRecords &Build;
  LLVMContext &Context;
  Options &Opts;
  std::set<std::string> Wanted;
};

} // namespace

Expected<std::unique_ptr<Module>>
loadBuild(const BuildRequest &Request, LLVMContext &Context, Options &Opts) {
  Expected<BuildRecords> Build = BuildRecords::read(Request.Database);
  if (!Build)
    return Build.takeError();
  return BuildLoader(Request, *Build, Context, Opts).run();
}

} // namespace hornbeam
