//===- Dependencies.cpp - Keep stale bitcode out of a build ---------------===//

#include "Dependencies.h"
#include "hornbeam/Support/Escapes.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"
#include "llvm/Support/StringSaver.h"

using namespace llvm;

namespace hornbeam::cc {

using Paths = std::set<std::string>;

/// The files that the line markers of \p Text name, each with one of them.
static std::map<std::string, StringRef> findMarkers(StringRef Text) {
  std::map<std::string, StringRef> Found;
  for (StringRef Line : split(Text, '\n'))
    if (StringRef Name = Line;
        Name.consume_front("# 1 \"") && !Name.starts_with("<"))
      Found.emplace(unescape(Name.rsplit('"').first), Name.rsplit('"').first);
  return Found;
}

template <typename Range> static bool mentionsHornbeam(const Range &Files) {
  return any_of(Files, [](const std::string &Path) {
    if (!sys::fs::is_regular_file(Path))
      return false;
    std::optional<std::string> Text = expectedToOptional(readFile(Path));
    return Text && StringRef(*Text).contains("__HORNBEAM__");
  });
}

/// What the verifier would see, or else why it would see nothing.
static std::string viewOf(const Command &Call,
                          const CompilerArgs::Input &File) {
  Expected<SourceFile> Source = Call.source(File, SourceUse::Embed);
  Expected<std::string> Text =
      Source ? preprocessSource(*Source) : Source.takeError();
  return Text ? *Text : toString(Text.takeError());
}

static std::string trailerFor(const Command &Call, StringRef Text) {
  std::string Trailer;
  auto Known = findMarkers(Text);
  if (!mentionsHornbeam(make_first_range(Known)))
    return Trailer;
  for (const CompilerArgs::Input &File : Call.Args.Inputs) {
    if (!File.isC())
      continue;
    std::string View = viewOf(Call, File);
    for (const auto &[Path, Written] : findMarkers(View))
      if (!Known.contains(Path))
        Trailer += "# 1 \"" + Written.str() + "\"\n";
    Trailer += "/* Hornbeam sees " +
               toHex(SHA256::hash(arrayRefFromStringRef(View))) + " */\n";
  }
  return Trailer;
}

int preprocess(const Command &Call) {
  WatchedFile Output(Call.Args.Output);
  std::unique_ptr<Process> Clang = Call.run();
  if (Clang->status() == EXIT_SUCCESS && Output.wasWritten()) {
    std::string Text = OrExit(readFile(Output.Path));
    if (std::string Trailer = trailerFor(Call, Text); !Trailer.empty())
      OrExit(writeFile(Output.Path, Text + Trailer));
  } else if (Clang->status() == EXIT_SUCCESS) {
    Clang->Output += trailerFor(Call, Clang->Output);
  }
  return passOn(*Clang);
}

static std::string escapeForMake(StringRef Path) {
  std::string Word;
  for (char C : Path) {
    if (C == ' ' || C == '#' || C == '$')
      Word += C == '$' ? '$' : '\\';
    Word += C;
  }
  return Word;
}

void completeRule(const Command &Call, const CompilerArgs::Input &File) {
  std::string Path = Call.Args.dependenciesOf(File);
  if (!sys::fs::is_regular_file(Path))
    return;
  std::string Rule = OrExit(readFile(Path));
  BumpPtrAllocator Arena;
  StringSaver Saver(Arena);
  SmallVector<const char *> Words;
  cl::TokenizeGNUCommandLine(Rule, Saver, Words);
  Paths Known(Words.begin(), Words.end());
  if (!mentionsHornbeam(Known))
    return;

  // The first rule ends at the first line that is not continued.
  size_t End = Rule.find('\n');
  while (End != std::string::npos && End > 0 && Rule[End - 1] == '\\')
    End = Rule.find('\n', End + 1);
  End = std::min(End, Rule.size());
  bool HasPhonyTargets = is_contained(expandResponseFiles(Call.Words), "-MP");
  std::string View = viewOf(Call, File), Listed, Phony;
  for (const auto &[Name, Written] : findMarkers(View)) {
    std::string Header = sys::path::remove_leading_dotslash(Name).str();
    // A marker that ends in 3 is for a header of the system.
    if (Known.contains(Header) ||
        StringRef(View).contains("\"" + Written.str() + "\" 1 3") ||
        !sys::fs::exists(Header))
      continue;
    Listed += " \\\n  " + escapeForMake(Header);
    Phony += HasPhonyTargets ? escapeForMake(Header) + ":\n" : "";
  }
  if (!Listed.empty())
    OrExit(writeFile(Path, Rule.insert(End, Listed) + Phony));
}

} // namespace hornbeam::cc
