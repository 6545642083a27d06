//===- Command.cpp - One call of hornbeam-cc ------------------------------===//

#include "Command.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Shell.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::cc {

const ExitOnError OrExit("hornbeam-cc: error: ", EXIT_FAILURE);

constexpr StringLiteral OwnPrefix = "--hornbeam-";

void warn(const Twine &Text) {
  errs() << "hornbeam-cc: warning: " << Text << '\n';
}

static Error configure(Command &Result, std::vector<std::string> Settings) {
  Result.WantsHelp = std::erase(Settings, "help") > 0;
  Result.IsStrict = std::erase(Settings, "errors") > 0;
  return Result.Opts.configure(Settings);
}

static Error readEnvironment(std::vector<std::string> &Settings) {
  Expected<std::vector<std::string>> Words =
      splitWords(std::getenv("HORNBEAM_FLAGS"));
  if (!Words)
    return Words.takeError();
  for (StringRef Word : *Words) {
    if (!Word.consume_front(OwnPrefix) && !Word.consume_front("--"))
      return createStringError("'" + Word + "' is not an option of Hornbeam");
    Settings.push_back(Word.str());
  }
  // Only here can an error say that it is the variable's.
  Command Trial;
  std::vector<std::string> Alone = Settings;
  Alone.emplace_back("no-config");
  return configure(Trial, Alone);
}

/// A response file stays if it can, since it may be too long for a command.
static std::vector<std::string> unfold(const std::string &Word) {
  std::vector<std::string> Inner = expandResponseFiles(Word);
  bool CanStay =
      Word.starts_with('@') && sys::fs::is_regular_file(Word.substr(1)) &&
      none_of(Inner,
              [](StringRef Each) { return Each.starts_with(OwnPrefix); });
  return CanStay ? std::vector{Word} : Inner;
}

static bool isStandardInput(const CompilerArgs::Input &File) {
  return File.Path == "-" || File.Path == "/dev/stdin";
}

Expected<Command> Command::parse(ArrayRef<std::string> Words) {
  Command Result;
  std::vector<std::string> Settings;
  if (Error E = readEnvironment(Settings))
    return createStringError("HORNBEAM_FLAGS: " + toString(std::move(E)));
  for (const std::string &Outer : Words)
    for (const std::string &Word : unfold(Outer)) {
      if (!StringRef(Word).starts_with(OwnPrefix))
        Result.Words.push_back(Word);
      else
        Settings.push_back(Word.substr(OwnPrefix.size()));
    }
  if (Error E = configure(Result, Settings))
    return E;
  Result.Args = CompilerArgs(Result.Words);
  ArrayRef<CompilerArgs::Input> Inputs = Result.Args.Inputs;
  // For hornbeam.h.
  if (any_of(Inputs, [](auto &File) {
        return (File.isC() && !File.isPreprocessed()) || File.isHeader();
      })) {
    Result.Words.insert(Result.Words.begin(), {"-idirafter", headerFolder()});
    Result.Args = CompilerArgs(Result.Words);
  }
  if (Result.Args.product() != CompilerArgs::Product::Other &&
      any_of(Result.Args.Inputs, isStandardInput))
    if (Error E = readFile("-").moveInto(Result.Input))
      return E;
  return Result;
}

std::unique_ptr<Process> finishClang(Invocation Call) {
  Call.Args.insert(Call.Args.begin(), OrExit(findClang()));
  std::unique_ptr<Process> Clang = OrExit(Process::start(Call));
  Clang->readAll();
  return Clang;
}

int passOn(const Process &Clang) {
  OrExit(writeFile("-", Clang.Output));
  return Clang.status();
}

std::unique_ptr<Process> Command::run(ArrayRef<std::string> Extra,
                                      bool CapturesErrors) const {
  Invocation Call{Extra, Input, "", CapturesErrors};
  append_range(Call.Args, Words);
  return finishClang(std::move(Call));
}

Expected<SourceFile> Command::source(const CompilerArgs::Input &File,
                                     SourceUse Use) const {
  if (!isStandardInput(File) &&
      sys::fs::get_file_type(File.Path) == sys::fs::file_type::fifo_file)
    return createStringError("'" + File.Path + "' is a pipe");
  SourceFile Source = sourceOf(Args, File, Use);
  Source.Text = Input;
  return Source;
}

WatchedFile::WatchedFile(std::string Path) : Path(std::move(Path)) {
  std::ignore = sys::fs::status(this->Path, Before);
}

bool WatchedFile::wasWritten() const {
  sys::fs::file_status Now;
  if (Path == "-" || sys::fs::status(Path, Now) ||
      !sys::fs::is_regular_file(Now))
    return false;
  return !sys::fs::exists(Before) ||
         Now.getUniqueID() != Before.getUniqueID() ||
         Now.getLastModificationTime() != Before.getLastModificationTime();
}

} // namespace hornbeam::cc
