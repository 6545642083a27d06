//===- Compile.cpp - A source into bitcode --------------------------------===//

#include "Compile.h"
#include "Cbmc/Harness.h"
#include "ClangOptions.h"
#include "hornbeam/Driver/SourceFile.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Clang.h"
#include "hornbeam/Transforms/Options.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

using namespace options;

std::string headerFolder() {
  std::string Program = ownPath();
  return (sys::path::parent_path(sys::path::parent_path(Program)) +
          "/lib/hornbeam/include")
      .str();
}

/// Lower/Marks.cpp reads these.
static std::vector<std::string> markingFlags(const CompilerArgs &Args) {
  std::string Checks =
      "shift,integer-divide-by-zero,float-cast-overflow,vla-bound";
  // Clang would mark an overflow that these flags define.
  if (!Args.last({OPT_fwrapv, OPT_fno_strict_overflow}))
    Checks += ",signed-integer-overflow";
  return {"-fsanitize=" + Checks,
          "-fsanitize-trap=" + Checks,
          "-Xclang",
          "-default-function-attr",
          "-Xclang",
          MarkedAttribute.str()};
}

/// compileToBitcode has a level of its own. These flags keep what the source
/// can see of the build's.
static std::vector<std::string> optimisationFlags(const CompilerArgs &Args) {
  const CompilerArgs::Flag *Level = Args.last({OPT_O_Group});
  if (!Level || Level->is(OPT_O0))
    return {};
  StringRef Name = Level->is(OPT_O) ? Level->Values.front() : StringRef();
  if (!Name.empty() && Name.ltrim('0').empty())
    return {};
  // Fortifying only ends a run that has undefined behaviour.
  std::vector<std::string> Flags{
      "-Xclang", "-D__OPTIMIZE__",         "-Xclang", "-U_FORTIFY_SOURCE",
      "-Xclang", "-default-function-attr", "-Xclang", OptimisedAttribute.str()};
  if (Name == "s" || Name == "z")
    Flags.insert(Flags.end(), {"-Xclang", "-D__OPTIMIZE_SIZE__"});
  if (Level->is(OPT_Ofast))
    Flags.emplace_back("-ffast-math");
  return Flags;
}

static Invocation invocationFor(const SourceFile &Source,
                                const CompilerArgs &Args) {
  Invocation Call{{"-isystem", headerFolder(), "-D__HORNBEAM__"},
                  Source.Text,
                  Source.Folder,
                  /*CapturesErrors=*/true};
  // First, so that the user's own -fno-fast-math counts.
  append_range(Call.Args, optimisationFlags(Args));
  append_range(Call.Args, Source.Flags);
  Call.Args.insert(Call.Args.end(),
                   {"-x", Source.IsPreprocessed ? "cpp-output" : "c"});
  return Call;
}

/// Clang applies the maps of paths to all but the name of the module.
static Expected<std::string>
hideOwnPath(std::string Bitcode, const CompilerArgs &Args, StringRef Path) {
  SmallString<128> Hidden(Path);
  for (const CompilerArgs::Flag &F : reverse(Args.Flags)) {
    if (!F.is(OPT_fdebug_prefix_map_EQ) && !F.is(OPT_ffile_prefix_map_EQ))
      continue;
    auto [Old, New] = StringRef(F.Values.front()).split('=');
    if (sys::path::replace_path_prefix(Hidden, Old, New))
      break;
  }
  if (Hidden == Path)
    return Bitcode;
  LLVMContext Context;
  auto M = parseBitcodeFile({Bitcode, Path}, Context);
  if (!M)
    return M.takeError();
  (*M)->setSourceFileName(Hidden);
  std::string Result;
  raw_string_ostream OS(Result);
  WriteBitcodeToFile(**M, OS);
  return Result;
}

static Invocation compilationOf(const SourceFile &Source, bool WantsMarks) {
  CompilerArgs Args(Source.Flags, Source.Folder);
  Invocation Call = invocationFor(Source, Args);
  if (WantsMarks)
    append_range(Call.Args, markingFlags(Args));
  append_range(Call.Args, ArrayRef<StringRef>{"-g", "-gcolumn-info"});
  return Call;
}

Expected<std::string> compileWhatIsUsed(const SourceFile &Source,
                                        bool WantsMarks) {
  return compileToBitcode(Source.Path, compilationOf(Source, WantsMarks));
}

Expected<std::string> compileSource(const SourceFile &Source, bool IsQuiet,
                                    bool WantsMarks) {
  CompilerArgs Args(Source.Flags, Source.Folder);
  auto Compile = [&](StringRef Flag, bool CapturesErrors,
                     std::string *Diagnostics) {
    Invocation Call = compilationOf(Source, WantsMarks);
    Call.CapturesErrors = CapturesErrors;
    Call.Args.push_back(Flag.str());
    return compileToBitcode(Source.Path, Call, Diagnostics);
  };
  // Unused static functions have assertions too. But some cannot be compiled,
  // as in immintrin.h, and then assert.h lists the assertions instead.
  std::string Warnings, Bitcode;
  if (errorToBool(
          Compile("-femit-all-decls", true, &Warnings).moveInto(Bitcode))) {
    if (Error E = Compile("-D__HORNBEAM_LISTS_ASSERTIONS__", IsQuiet, nullptr)
                      .moveInto(Bitcode))
      return E;
  } else if (!IsQuiet && !Warnings.empty()) {
    errs() << Warnings << '\n';
  }
  return hideOwnPath(std::move(Bitcode), Args, Source.Path);
}

Expected<std::string> compileSource(const SourceFile &Source,
                                    const Options &Opts) {
  if (Opts.IsCbmcHarness) {
    auto Modules = cbmc::compile(Source, !Opts.Checks.empty());
    if (!Modules)
      return Modules.takeError();
    return std::move(Modules->front());
  }
  Expected<std::string> Bitcode =
      compileSource(Source, /*IsQuiet=*/false, !Opts.Checks.empty());
  if (Bitcode)
    return Bitcode;
  return createStringError(toString(Bitcode.takeError()) +
                           cbmc::suggest(Source));
}

Expected<std::string> preprocessSource(const SourceFile &Source) {
  Invocation Call =
      invocationFor(Source, CompilerArgs(Source.Flags, Source.Folder));
  Call.Args.emplace_back("-E");
  return compileToBitcode(Source.Path, Call);
}

} // namespace hornbeam
