//===- SearchProcess.cpp - The symbolic search as a child -----------------===//

#include "Execute/SearchProcess.h"
#include "Execute/Symbolic/Search.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace hornbeam::execute {

namespace news = symbolic::news;

SearchProcess::SearchProcess(const Task &Work, Image &Program,
                             WitnessCache &Witnesses, StringRef Prover)
    : Work(Work), Witnesses(Witnesses), Prover(Prover),
      Child("symbolic execution", Work.Book,
            [&](int Pipe) { symbolic::search(Work, Program, Pipe); }) {}

void SearchProcess::enter(ArrayRef<std::string> News) {
  StringRef What = News.front();
  Ledger &Book = Work.Book;
  if (What == news::Violated)
    return Witnesses.enter(News.back());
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
