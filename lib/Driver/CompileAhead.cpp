//===- CompileAhead.cpp - Many sources at once ----------------------------===//

#include "Cbmc/Harness.h"
#include "hornbeam/Driver/Load.h"
#include "hornbeam/Transforms/Options.h"
#include "llvm/Support/Threading.h"

using namespace llvm;

namespace hornbeam {

/// After a failure it sends nothing, and addSource then finds the file to
/// blame.
static void compileShare(ArrayRef<SourceFile> Share, const Options &Opts,
                         int Pipe) {
  auto Modules =
      expectedToStdOptional(cbmc::compile(Share, !Opts.Checks.empty()));
  for (auto [Source, Bitcode] :
       zip(Share, Modules.value_or(std::vector<std::string>())))
    sendMessage(Pipe, {Source.Path, Bitcode});
}

void ProgramBuilder::compileAhead(ArrayRef<SourceFile> Sources) {
  if (Sources.size() < 2 || !Opts.IsCbmcHarness)
    return;
  std::vector<std::vector<SourceFile>> Shares(std::min<size_t>(
      Sources.size(), hardware_concurrency().compute_thread_count()));
  for (auto [Position, Source] : enumerate(Sources))
    Shares[Position % Shares.size()].push_back(Source);
  std::vector<std::unique_ptr<Process>> Workers;
  for (ArrayRef<SourceFile> Share : Shares)
    if (auto Worker = expectedToStdOptional(
            Process::fork([&](int Pipe) { compileShare(Share, Opts, Pipe); })))
      Workers.push_back(std::move(*Worker));

  for (const std::unique_ptr<Process> &Worker : Workers) {
    Worker->readAll();
    StringRef Stream = Worker->Output;
    while (std::optional<Message> Next = takeMessage(Stream))
      Compiled[Next->front()] = std::move(Next->back());
  }
}

} // namespace hornbeam
