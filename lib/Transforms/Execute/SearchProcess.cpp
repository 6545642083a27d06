//===- SearchProcess.cpp - The symbolic search as a child -----------------===//

#include "Execute/SearchProcess.h"
#include "Execute/Symbolic/Search.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam::execute {

namespace news = symbolic::news;

/// The folder's name has the version of the format.
constexpr StringLiteral WitnessFolder = "witnesses-v1";

SearchProcess::SearchProcess(const Task &Work, Image &Program, StringRef Prover)
    : Work(Work), Program(Program), Prover(Prover),
      Child("symbolic execution", Work.Book,
            [&](int Pipe) { symbolic::search(Work, Program, Pipe); }) {}

// A witness is run again before it counts, so a damaged one does no harm.
void SearchProcess::replayCache() {
  if (Work.Opts.CacheFolder.empty())
    return;
  std::string Core;
  raw_string_ostream OS(Core);
  core::print(Work.Code, OS);
  CacheFile =
      Work.Opts.CacheFolder + "/" + WitnessFolder.str() + "/" +
      toHex(SHA256::hash(arrayRefFromStringRef(Core)), /*LowerCase=*/true);
  std::string Text = expectedToStdOptional(readFile(CacheFile)).value_or("");
  for (StringRef Line : split(Text, '\n'))
    if (enterWitness(Line))
      Stored += Line.str() + '\n';
}

void SearchProcess::store(StringRef Text) {
  if (CacheFile.empty())
    return;
  Stored += Text.str() + '\n';
  std::error_code Failure =
      sys::fs::create_directories(sys::path::parent_path(CacheFile));
  if (Error E =
          Failure ? errorCodeToError(Failure) : writeFile(CacheFile, Stored))
    Work.Book.warn("cannot keep a trace in the cache: " +
                   toString(std::move(E)));
}

bool SearchProcess::enterWitness(StringRef Text) {
  std::optional<Witness> Claim = Witness::parse(Text, Work.Code);
  if (!Claim)
    return false;
  InputStreams Streams = Claim->streams();
  Execution Run = Claim->run(Program, Streams, Work.Opts.secondsLeft());
  Work.Book.markReached(Run.Reached);
  if (isViolation(Run))
    Work.Judge.accept(Prover, Streams, Run);
  return isViolation(Run);
}

void SearchProcess::enter(ArrayRef<std::string> News) {
  StringRef What = News.front();
  Ledger &Book = Work.Book;
  if (What == news::Violated) {
    if (enterWitness(News.back()))
      store(News.back());
    return;
  }
  if (What == news::Doubted)
    return Book.explainRest(News.back());
  for (const std::string &Field : News.drop_front()) {
    PropertyId Id = std::stoul(Field);
    if (What == news::Reached)
      Book.markReached({Id});
    else if (What == news::Proved)
      Book.prove(Id, Prover);
    else
      Book.markUnreachable(Id, Prover,
                           /*IsExplained=*/What == news::Unreachable);
  }
}

void SearchProcess::follow(double Seconds, bool UntilItGoesOn) {
  if (hasEnded())
    return;
  TimeTraceScope Timer("Execute symbolically");
  Child.follow(Seconds, [&](const Message &News) {
    enter(News);
    return !UntilItGoesOn || News.front() != news::GoesOn;
  });
}

} // namespace hornbeam::execute
