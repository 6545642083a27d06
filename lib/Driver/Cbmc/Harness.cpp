//===- Harness.cpp - Sources in CBMC's dialect ----------------------------===//

#include "Harness.h"
#include "../Compile.h"
#include "Logic.h"
#include "Survey.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Endian.h"
#include "llvm/Support/Errno.h"
#include <set>
#include <sys/mman.h>
#include <unistd.h>

using namespace llvm;

namespace hornbeam::cbmc {
namespace {

/// One run of clang on all \p Paths. To start it costs as much as several
/// files, and its front end takes further inputs one after the other.
SourceFile together(SourceFile Like, ArrayRef<std::string> Paths) {
  // CBMC accepts old C, and calls a harness's own memcpy.
  constexpr StringLiteral Flags = "-D__CPROVER__ -fno-builtin-memcpy "
                                  "-fno-builtin-memmove -fno-builtin-memset "
                                  "-include hornbeam-cbmc.h";
  SmallVector<StringRef> Words(split(Flags, ' '));
  Like.Flags.insert(Like.Flags.begin(), Words.begin(), Words.end());
  Like.Flags.emplace_back("-Wno-everything");
  for (const std::string &Path : Paths.drop_back())
    Like.Flags.insert(Like.Flags.end(), {"-Xclang", Path});
  Like.Path = Paths.back();
  // A preprocessed file needs the header too.
  Like.IsPreprocessed = false;
  return Like;
}

/// Each text has this as its second line.
std::vector<StringRef> splitTexts(StringRef All) {
  constexpr StringLiteral Marker = "\n# 1 \"<built-in>\" 1\n";
  std::vector<StringRef> Texts;
  for (size_t At = 0; (At = All.rfind(Marker)) != StringRef::npos;) {
    size_t Start = All.rfind('\n', At) + 1;
    Texts.insert(Texts.begin(), All.substr(Start));
    All = All.take_front(Start);
  }
  return Texts;
}

/// Each module is the magic number, and then blocks that give their lengths.
std::vector<std::string> splitModules(StringRef All) {
  constexpr StringLiteral Magic = "BC\xC0\xDE";
  constexpr size_t WordBytes = 4, HeaderBytes = 2 * WordBytes;
  std::vector<std::string> Modules;
  while (All.starts_with(Magic)) {
    size_t End = Magic.size();
    while (End + HeaderBytes <= All.size() &&
           !All.substr(End).starts_with(Magic))
      End += HeaderBytes + WordBytes * support::endian::read32le(
                                           All.data() + End + WordBytes);
    Modules.push_back(All.take_front(End).str());
    All = All.substr(End);
  }
  return Modules;
}

/// An unused static function has assertions too, and a harness may call it by
/// its file's name. To compile those of a header for each file would double the
/// time, so \p Kept has the places of the ones that an earlier file has kept.
void keepStatics(Tokens &All, std::set<std::string> &Kept) {
  int Depth = 0;
  for (Token &Each : All) {
    Depth += (Each.Text == "{" || Each.Text == "[") -
             (Each.Text == "}" || Each.Text == "]");
    if (Depth == 0 && Each.Text == "static" && !Each.At.IsSystem &&
        Kept.insert(Each.At.str() + ":" + utostr(Each.At.Column)).second)
      Each.Text = "static __attribute__((__used__))";
  }
}

Error markUnchecked(std::string &Bitcode, StringRef Stretches) {
  if (Stretches.empty())
    return Error::success();
  LLVMContext Context;
  auto M = parseBitcodeFile({Bitcode, ""}, Context);
  if (!M)
    return M.takeError();
  for (Function &F : **M)
    if (!F.isDeclaration())
      F.addFnAttr(UncheckedAttribute, Stretches);
  Bitcode.clear();
  raw_string_ostream OS(Bitcode);
  WriteBitcodeToFile(**M, OS);
  return Error::success();
}

/// Files in memory that a child can open.
class Scratch {
public:
  Scratch() = default;
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;
  ~Scratch() { for_each(Descriptors, close); }

  Error add(StringRef Text) {
    Descriptors.push_back(memfd_create("source", 0));
    Paths.push_back("/dev/fd/" + itostr(Descriptors.back()));
    if (writeAll(Descriptors.back(), Text))
      return Error::success();
    return createStringError("cannot create a file in memory: " +
                             sys::StrError());
  }
  std::vector<std::string> Paths;

private:
  std::vector<int> Descriptors;
};

/// It names the user's file, not the one in memory.
Error rename(Error Problem, StringRef From, StringRef To) {
  std::string Text = toString(std::move(Problem));
  if (size_t At = Text.find(From); At != std::string::npos)
    Text.replace(At, From.size(), To);
  return createStringError(Text);
}

} // namespace

Expected<std::vector<std::string>> compile(ArrayRef<SourceFile> Sources,
                                           bool WantsMarks) {
  const SourceFile &First = Sources.front();
  std::vector<std::string> Paths, Unchecked;
  for (const SourceFile &Each : Sources)
    Paths.push_back(Each.Path);
  Expected<std::string> All = preprocessSource(together(First, Paths));
  if (!All)
    return All.takeError();

  Scratch Plain;
  std::set<std::string> Kept;
  TokenReader Reader(First.Folder);
  for (StringRef Text :
       Sources.size() == 1 ? std::vector<StringRef>{*All} : splitTexts(*All)) {
    if (Error E = survey(Text, First.Folder).moveInto(Unchecked.emplace_back()))
      return E;
    Tokens Own = rewriteLogic(Reader.read(Text));
    keepStatics(Own, Kept);
    // The first marker names the module.
    if (Error E = Plain.add(Text.split('\n').first.str() + layOut(Own)))
      return E;
  }
  SourceFile Run = together(First, Plain.Paths);
  Run.IsPreprocessed = true;
  Expected<std::string> Bitcode = compileWhatIsUsed(Run, WantsMarks);
  if (!Bitcode)
    return rename(Bitcode.takeError(), Run.Path, Paths.back());

  std::vector<std::string> Modules = splitModules(*Bitcode);
  if (Modules.size() != Sources.size())
    return createStringError("clang gave no bitcode for '" + First.Path + "'");
  for (auto [Module, Stretches] : zip_equal(Modules, Unchecked))
    if (Error E = markUnchecked(Module, Stretches))
      return E;
  return Modules;
}

std::string suggest(const SourceFile &Source) {
  std::string Text =
      expectedToStdOptional(preprocessSource(Source)).value_or("");
  std::string Advice;
  forEachLine(Text, [&](StringRef Line, const Place &At) {
    if (!Line.contains("__CPROVER_"))
      return;
    for (const Token &Word : splitTokens(Line))
      if (Advice.empty() && Word.Text.starts_with("__CPROVER_"))
        Advice = "; " + At.str() + " uses '" + Word.Text.str() +
                 "', which needs --harness=cbmc";
  });
  return Advice;
}

} // namespace hornbeam::cbmc
