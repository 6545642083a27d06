//===- SourceFlags.cpp - The flags that say what a source means -----------===//

#include "ClangOptions.h"
#include "hornbeam/Driver/SourceFile.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace hornbeam {

using namespace options;
using Flag = CompilerArgs::Flag;

static bool hidesPaths(const Flag &F) {
  return F.is(OPT_fdebug_prefix_map_EQ) || F.is(OPT_ffile_prefix_map_EQ) ||
         F.is(OPT_fdebug_compilation_dir_EQ) ||
         F.is(OPT_ffile_compilation_dir_EQ);
}

/// Whether it only says what the compiler is to write, or adds code that
/// watches the program. A flag that is wrongly kept can only cost a verdict.
static bool concernsOutput(const Flag &F) {
  constexpr unsigned Options[] = {OPT_INPUT,
                                  OPT_Action_Group,
                                  OPT_M_Group,
                                  OPT_DebugInfo_Group,
                                  OPT_Diag_Group,
                                  OPT_pedantic_Group,
                                  OPT_Link_Group,
                                  OPT_x,
                                  OPT_o,
                                  OPT_v,
                                  OPT_H,
                                  OPT_pg,
                                  OPT_coverage,
                                  OPT_save_temps_EQ,
                                  OPT__serialize_diags,
                                  OPT__param};
  // It changes the type of a string literal.
  if (F.is(OPT_Wwrite_strings) || F.is(OPT_Wno_write_strings))
    return false;
  if (F.is(OPT_Wp_COMMA))
    return !F.Values.empty() && StringRef(F.Values.front()).starts_with("-M");
  if (any_of(Options, [&](unsigned Option) { return F.is(Option); }))
    return true;
  StringRef Name = getDriverOptTable().getOption(F.Option).getName();
  return any_of(split("flto fsanitize fno-sanitize fprofile fcoverage "
                      "ftest-coverage finstrument ftime- fstack-usage "
                      "fsave-optimization ftrivial-auto-var-init",
                      ' '),
                [&](StringRef Family) { return Name.starts_with(Family); });
}

/// The macros that \p File was precompiled with, and then the header itself.
/// Nothing if clang cannot read it.
static std::optional<std::vector<std::string>>
describePrecompiled(StringRef File) {
  Expected<std::string> Info = runClang(
      {{"-module-file-info", "-x", "ast", File.str()}, std::nullopt, "", true});
  if (errorToBool(Info.takeError()))
    return std::nullopt;
  std::vector<std::string> Words;
  for (StringRef Line :
       split(StringRef(*Info).split("Predefined macros:").second, '\n')) {
    Line = Line.ltrim();
    if (Line.starts_with("-D") || Line.starts_with("-U"))
      Words.push_back(Line.str());
    if (Line.consume_front("Input file: ")) {
      Line.consume_back(" [System]");
      Words.push_back(Line.str());
      return Words;
    }
  }
  return std::nullopt;
}

namespace {

/// The headers that a command line includes. A precompiled one fits only the
/// flags that made it, and has the system's `assert`, so its text is read.
class Includes {
public:
  explicit Includes(StringRef Folder) : Folder(Folder) {}

  /// Takes the flags at the front of \p Rest, if they include a header.
  bool take(ArrayRef<Flag> &Rest) {
    const Flag &F = Rest.front();
    bool IsForwarded =
        Rest.size() > 1 && F.is(OPT_Xclang) && Rest[1].is(OPT_Xclang);
    StringRef Forwarded = IsForwarded ? F.Values.front() : StringRef();
    bool IsPrecompiled = F.is(OPT_include_pch) || Forwarded == "-include-pch";
    if (!IsPrecompiled && !F.is(OPT_include) && Forwarded != "-include")
      return false;
    const std::string &File = Rest[IsForwarded].Values.front();
    Rest = Rest.drop_front(1 + IsForwarded);
    if (IsPrecompiled)
      Precompiled = File;
    else
      (IsForwarded ? Later : Headers).push_back(File);
    return true;
  }

  /// What is to stand before all other flags.
  std::vector<std::string> flags() {
    bool IsImplicit = Precompiled.empty();
    // Clang's driver looks beside the first header by itself.
    for (StringRef Suffix : {".pch", ".gch"})
      if (Precompiled.empty() && !Headers.empty() &&
          sys::fs::exists(pathFrom(Folder, Headers.front() + Suffix.str())))
        Precompiled = Headers.front() + Suffix.str();
    append_range(Headers, Later);
    std::vector<std::string> Words;
    if (!Precompiled.empty())
      Words = replacePrecompiled(IsImplicit);
    for (const std::string &Header : Headers)
      Words.insert(Words.end(), {"-Xclang", "-include", "-Xclang", Header});
    return Words;
  }

private:
  std::vector<std::string> replacePrecompiled(bool IsImplicit) {
    auto Words = describePrecompiled(pathFrom(Folder, Precompiled));
    if (!Words) {
      // It is gcc's, or is not built yet. Its text may be named as well.
      if (is_contained(Headers, StringRef(Precompiled).rsplit('.').first))
        return {};
      return {"-include-pch", Precompiled};
    }
    if (IsImplicit)
      Headers.erase(Headers.begin());
    Headers.insert(Headers.begin(), Words->back());
    Words->pop_back();
    return *Words;
  }

  StringRef Folder;
  std::string Precompiled;
  std::vector<std::string> Headers, Later;
};

} // namespace

SourceFile sourceOf(const CompilerArgs &Args, const CompilerArgs::Input &File,
                    SourceUse Use) {
  // Some warnings are errors by default, which the build has already judged.
  std::vector<std::string> Kept{"-w", "-Wno-everything"};
  Includes Included(Args.Folder);
  for (ArrayRef<Flag> Rest = Args.Flags; !Rest.empty();) {
    if (Included.take(Rest))
      continue;
    const Flag &F = std::exchange(Rest, Rest.drop_front()).front();
    if (hidesPaths(F) ? Use == SourceUse::Embed : !concernsOutput(F))
      append_range(Kept, F.Words);
    else if (F.is(OPT_ffile_prefix_map_EQ)) // It changes __FILE__ too.
      Kept.push_back("-fmacro-prefix-map=" + F.Values.front());
  }
  SourceFile Result{File.Path, Included.flags(), Args.Folder,
                    File.isPreprocessed()};
  append_range(Result.Flags, Kept);
  return Result;
}

/// The flags whose effect the preprocessed text would not show.
static std::vector<std::string> languageFlags(const SourceFile &Source) {
  constexpr unsigned Neutral[] = {OPT_Preprocessor_Group,
                                  OPT_O_Group,
                                  OPT_Wp_COMMA,
                                  OPT_fPIC,
                                  OPT_fpic,
                                  OPT_fPIE,
                                  OPT_fpie,
                                  OPT_fvisibility_EQ};
  std::vector<std::string> Words;
  for (const Flag &F : CompilerArgs(Source.Flags).Flags)
    if (none_of(Neutral, [&](unsigned Option) { return F.is(Option); }))
      append_range(Words, F.Words);
  return Words;
}

bool meanTheSame(const SourceFile &A, const SourceFile &B) {
  if (A.Flags == B.Flags && A.Folder == B.Folder)
    return true;
  if (languageFlags(A) != languageFlags(B))
    return false;
  auto TextOf = [](SourceFile Source) {
    Source.Flags.emplace_back("-P");
    return expectedToOptional(preprocessSource(Source));
  };
  std::optional<std::string> Text = TextOf(A);
  return Text && Text == TextOf(B);
}

} // namespace hornbeam
