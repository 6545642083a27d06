//===- WitnessCache.cpp - The inputs that have failed before --------------===//

#include "Execute/WitnessCache.h"
#include "Verify/Cache/ProofCache.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam::execute {

/// The folder's name has the version of the format.
constexpr StringLiteral Folder = "witnesses-v2";

WitnessCache::WitnessCache(const Task &Work, Image &Program, StringRef Prover)
    : Work(Work), Program(Program), Prover(Prover),
      File(cacheFileFor(Work, Folder)) {}

bool WitnessCache::confirm(StringRef Text) {
  std::optional<Witness> Claim = Witness::parse(Text, Work.Code);
  if (!Claim)
    return false;
  InputStreams Streams = Claim->streams();
  Execution Run = Claim->run(Program, Streams, Work.Opts.secondsLeft());
  Work.Book.markReached(Run.Reached);
  if (!isViolation(Run) || !Work.Book.isOpen(*Run.Failed))
    return false;
  Work.Judge.accept(Prover, Streams, Run);
  return true;
}

void WitnessCache::replay() {
  if (File.empty())
    return;
  std::string Text = expectedToStdOptional(readFile(File)).value_or("");
  for (StringRef Line : split(Text, '\n'))
    if (confirm(Line))
      Stored += Line.str() + '\n';
}

void WitnessCache::store(StringRef Text) {
  Stored += Text.str() + '\n';
  if (Error E = writeFileAndFolders(File, Stored))
    Work.Book.warn("cannot keep a trace in the cache: " +
                   toString(std::move(E)));
}

void WitnessCache::enter(StringRef Text) {
  if (confirm(Text) && !File.empty())
    store(Text);
}

void WitnessCache::keep(const InputStreams &Inputs, PropertyId Failed) {
  if (File.empty())
    return;
  Witness Found{Failed};
  for (const auto &[From, Own] : Inputs.all())
    for (uint64_t Position = 0; Own.has(Position); ++Position)
      Found.Values[From].push_back(Own.at(Position));
  store(Found.print(Work.Code));
}

} // namespace hornbeam::execute
