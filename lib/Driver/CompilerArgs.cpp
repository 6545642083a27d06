//===- CompilerArgs.cpp - A C compiler's command line ---------------------===//

#include "hornbeam/Driver/CompilerArgs.h"
#include "ClangOptions.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam {

using namespace options;

static SmallVector<const char *> pointersTo(ArrayRef<std::string> Words) {
  return to_vector(map_range(Words, [](auto &Word) { return Word.c_str(); }));
}

std::vector<std::string> expandResponseFiles(ArrayRef<std::string> Args,
                                             StringRef Folder) {
  BumpPtrAllocator Arena;
  SmallVector<const char *> Words = pointersTo(Args);
  cl::ExpansionContext Expander(Arena, cl::TokenizeGNUCommandLine);
  Expander.setCurrentDir(Folder);
  consumeError(Expander.expandResponseFiles(Words));
  return {Words.begin(), Words.end()};
}

unsigned CompilerArgs::countSeparateValues(StringRef Word) {
  std::string Own = Word.str();
  unsigned Position = 0, Missing = 0;
  getDriverOptTable().ParseArgs(Own.c_str(), Position, Missing,
                                opt::Visibility(ClangOption));
  return Missing;
}

bool CompilerArgs::Input::isPreprocessed() const {
  return Language == "cpp-output" ||
         (Language == "none" && StringRef(Path).ends_with(".i"));
}

bool CompilerArgs::Input::isC() const {
  return isPreprocessed() || Language == "c" ||
         (Language == "none" && StringRef(Path).ends_with(".c"));
}

bool CompilerArgs::Input::isHeader() const {
  if (Language != "none")
    return StringRef(Language).contains("-header");
  return is_contained({".h", ".H", ".hh", ".hpp", ".hxx"},
                      sys::path::extension(Path));
}

bool CompilerArgs::Flag::is(unsigned OptionOrGroup) const {
  return getDriverOptTable().getOption(Option).matches(OptionOrGroup);
}

CompilerArgs::CompilerArgs(ArrayRef<std::string> Args, StringRef Folder)
    : Folder(Folder) {
  std::vector<std::string> Words = expandResponseFiles(Args, Folder);
  SmallVector<const char *> Pointers = pointersTo(Words);
  opt::InputArgList All(Pointers.begin(), Pointers.end());
  std::string Language = "none";
  for (unsigned Next = 0; Next < Words.size();) {
    unsigned First = Next;
    if (Words[First].empty()) {
      ++Next;
      continue;
    }
    std::unique_ptr<opt::Arg> Parsed = getDriverOptTable().ParseOneArg(
        All, Next, opt::Visibility(ClangOption));
    if (!Parsed) // It lacks its value, which the compiler reports.
      break;
    Flag New{Parsed->getOption().getID(),
             ArrayRef(Words).slice(First, Next - First),
             {Parsed->getValues().begin(), Parsed->getValues().end()}};
    if (New.is(OPT_INPUT) || New.is(OPT__DASH_DASH)) {
      for (const std::string &Path : New.Values) {
        Inputs.push_back({Path, Language});
        Flags.push_back({OPT_INPUT, {Path}, {Path}});
      }
      continue;
    }
    if (New.is(OPT_x))
      Language = New.Values.front();
    if (New.is(OPT_o))
      Output = New.Values.front();
    Flags.push_back(std::move(New));
  }
}

const CompilerArgs::Flag *CompilerArgs::last(ArrayRef<unsigned> Options) const {
  for (const Flag &Each : reverse(Flags))
    if (any_of(Options, [&](unsigned Option) { return Each.is(Option); }))
      return &Each;
  return nullptr;
}

CompilerArgs::Product CompilerArgs::product() const {
  // Without inputs, the linker's own options can still name some.
  bool HasCode = Inputs.empty()
                     ? last({OPT_l, OPT_Wl_COMMA, OPT_Xlinker}) != nullptr
                     : !all_of(Inputs, std::mem_fn(&Input::isHeader));
  if (!HasCode ||
      last({OPT__HASH_HASH_HASH, OPT__version, OPT_help, OPT_M, OPT_MM}))
    return Product::Other;
  if (last({OPT_dumpmachine, OPT_dumpversion}) ||
      any_of(Flags, [](const Flag &Each) {
        return getDriverOptTable()
            .getOption(Each.Option)
            .getName()
            .starts_with("print-");
      }))
    return Product::Other;
  if (last({OPT_E}))
    return Product::Text;
  if (last({OPT_emit_llvm, OPT_emit_ast, OPT__analyze}) ||
      any_of(Flags, [](const Flag &Each) {
        return Each.is(OPT_Action_Group) && !Each.is(OPT_c);
      }))
    return Product::Other;
  return last({OPT_c}) ? Product::Objects : Product::Linked;
}

bool CompilerArgs::usesLTO() const {
  const Flag *Choice = last({OPT_flto_EQ, OPT_fno_lto});
  return Choice && Choice->is(OPT_flto_EQ);
}

bool CompilerArgs::savesTemporaries() const {
  return last({OPT_save_temps_EQ}) != nullptr;
}

static std::string withExtension(StringRef Path, StringRef Extension) {
  SmallString<128> Result(Path);
  sys::path::replace_extension(Result, Extension);
  return Result.str().str();
}

std::string CompilerArgs::objectOf(const Input &File) const {
  return Output.empty() ? withExtension(sys::path::filename(File.Path), "o")
                        : Output;
}

std::string CompilerArgs::dependenciesOf(const Input &File) const {
  for (const Flag &Each : Flags)
    if (Each.is(OPT_Wp_COMMA) && Each.Values.size() == 2 &&
        is_contained({"-MD", "-MMD"}, StringRef(Each.Values.front())))
      return Each.Values.back();
  if (!last({OPT_MD, OPT_MMD}))
    return "";
  const Flag *Named = last({OPT_MF});
  return Named ? Named->Values.front() : withExtension(objectOf(File), "d");
}

std::vector<std::string> CompilerArgs::wordsFor(const Input &File) const {
  std::vector<std::string> Words;
  for (const Flag &Each : Flags)
    if (!Each.is(OPT_INPUT) && !Each.is(OPT_x))
      append_range(Words, Each.Words);
  Words.insert(Words.end(), {"-x", File.Language, "--", File.Path});
  return Words;
}

} // namespace hornbeam
