//===- CompilerArgs.cpp - A C compiler's command line ---------------------===//

#include "hornbeam/Driver/CompilerArgs.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"

using namespace llvm;

namespace hornbeam {

bool CompilerArgs::takesSeparateValue(StringRef Flag) {
  return is_contained(
      split("-D -U -I -include -imacros -isystem -iquote -idirafter -iprefix "
            "-iwithprefix -iwithprefixbefore -isysroot --sysroot -target "
            "-Xclang -Xpreprocessor -Xlinker -Xassembler -mllvm -MF -MT -MQ "
            "-MJ -L -l -o -x -T -u -z -e -B -rpath --param -include-pch "
            "--serialize-diagnostics -resource-dir",
            ' '),
      Flag);
}

bool CompilerArgs::Input::isPreprocessed() const {
  return Language == "cpp-output" ||
         (Language == "none" && StringRef(Path).ends_with(".i"));
}

bool CompilerArgs::Input::isC() const {
  return isPreprocessed() || Language == "c" ||
         (Language == "none" && StringRef(Path).ends_with(".c"));
}

CompilerArgs::CompilerArgs(ArrayRef<std::string> Args, StringRef Folder)
    : Folder(Folder) {
  BumpPtrAllocator Arena;
  SmallVector<const char *> Words;
  for (const std::string &Arg : Args)
    Words.push_back(Arg.c_str());
  cl::ExpansionContext Expander(Arena, cl::TokenizeGNUCommandLine);
  Expander.setCurrentDir(Folder);
  // The compiler reports a response file that cannot be read.
  consumeError(Expander.expandResponseFiles(Words));

  std::string Language = "none";
  for (size_t Next = 0; Next < Words.size(); ++Next) {
    StringRef Word = Words[Next];
    if (Word == "-" || !Word.starts_with("-")) {
      Inputs.push_back({Word.str(), Language});
      continue;
    }
    std::vector<std::string> Flag{Word.str()};
    if (takesSeparateValue(Word) && Next + 1 < Words.size())
      Flag.emplace_back(Words[++Next]);
    std::string Value = Flag.size() > 1 ? Flag.back() : Word.substr(2).str();
    if (Word.starts_with("-o"))
      Output = Value;
    if (Word.starts_with("-x"))
      Language = Value;
    else
      Flags.push_back(std::move(Flag));
  }
}

bool CompilerArgs::has(StringRef Flag) const {
  return any_of(Flags,
                [&](const auto &Words) { return Words.front() == Flag; });
}

static bool concernsOutput(StringRef Flag) {
  if (Flag == "-c" || Flag == "-S" || Flag == "-v" || Flag == "-H" ||
      Flag == "-pg")
    return true;
  if (Flag.starts_with("-Wp,"))
    return Flag.starts_with("-Wp,-M");
  return any_of(
      split("-o -M -W -g -flto -fsanitize -fno-sanitize --coverage -fprofile "
            "-fcoverage -ftest-coverage -finstrument -save-temps --save-temps "
            "-ftime- -fstack-usage -fsave-optimization -fdebug-prefix-map "
            "-ffile-prefix-map -fdebug-compilation-dir -fplugin -fpass-plugin "
            "-ftrivial-auto-var-init --serialize-diagnostics --param "
            "-pedantic-errors",
            ' '),
      [&](StringRef Prefix) { return Flag.starts_with(Prefix); });
}

SourceFile CompilerArgs::source(const Input &File) const {
  SourceFile Result{File.Path, {"-w"}, Folder, File.isPreprocessed()};
  for (const std::vector<std::string> &Flag : Flags)
    if (!concernsOutput(Flag.front()))
      append_range(Result.Flags, Flag);
  return Result;
}

} // namespace hornbeam
