//===- ProofCache.cpp - Proofs that an edit has not touched ---------------===//

#include "Verify/Cache/ProofCache.h"
#include "Report/Baseline.h"
#include "Verify/Cache/SliceKeys.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace hornbeam {

/// The folder's name has the version of the format.
constexpr StringLiteral ProofFolder = "proofs-v1";
/// What a line starts with.
constexpr StringLiteral MayFailWord = "open", ReachedWord = "reached",
                        SolvedWord = "solved", AnalysisWord = "analysis";

static std::string digest(StringRef Text) {
  return utohexstr(xxh3_64bits(Text), /*LowerCase=*/true, /*Width=*/16);
}

// Another release may prove less, since it knows better.
std::string cacheFileFor(const Task &Work, StringRef Folder) {
  const Options &Opts = Work.Opts;
  if (Opts.CacheFolder.empty())
    return "";
  std::string Name =
      join_items('\n', HORNBEAM_VERSION, Opts.ProgramName,
                 Work.Code.IR->getDataLayoutStr(), join(Opts.Entries, ","),
                 utostr(Opts.IsCbmcHarness), utostr(Work.Code.Contracts.size()),
                 utostr(Work.Code.LiftedInvariants.size()));
  for (PropertyKind Kind : Opts.Checks)
    Name += kindName(Kind);
  return Opts.CacheFolder + "/" + Folder.str() + "/" + digest(Name);
}

/// A lost block depends on every pointer, and a harness may have stray ones.
static bool needsWholeProgram(const Options &Opts) {
  return Opts.IsCbmcHarness || Opts.Checks.contains(PropertyKind::Leak);
}

ProofCache::ProofCache(const Task &Work)
    : Work(Work), StoredRevision(Work.Book.revision()) {
  // Those runs are for the Horn prover's certificates, which it keeps itself.
  bool WantsCertificates = prefersHorn(Work.Opts) ||
                           Work.Opts.Provers == std::set<std::string>{"horn"};
  if (!WantsCertificates)
    File = cacheFileFor(Work, ProofFolder);
}

bool ProofCache::isUsable(StringRef Prover) const {
  return Work.Opts.Provers.empty() ? is_contained(proverNames(), Prover)
                                   : Work.Opts.Provers.contains(Prover.str());
}

void ProofCache::recall() {
  std::optional<std::string> Text =
      File.empty() ? std::nullopt : expectedToStdOptional(readFile(File));
  if (!Text)
    return;
  auto [Checksum, Lines] = StringRef(*Text).split('\n');
  if (Checksum != digest(Lines) || Work.Graph.get().IsPartial)
    return;
  TimeTraceScope Timer("Recall");
  StringSet<> WereOpen, WereSolved;
  Experience Past;
  StringMap<std::pair<StringRef, StringRef>> Proofs;
  for (StringRef Line : split(Lines, '\n')) {
    auto [Word, Rest] = Line.split(' ');
    auto [Key, Prover] = Rest.split(' ');
    if (Word == MayFailWord)
      WereOpen.insert(Key);
    else if (Word == SolvedWord)
      WereSolved.insert(Key);
    else if (Word == AnalysisWord)
      to_integer(Key, Past.Analysis);
    else if (isUsable(Prover))
      Proofs[Key] = {Word, Prover};
    Past.HasProofsByExecution |= Prover == "execute";
  }

  // A wrong guess at these only gives other keys.
  Ledger &Book = Work.Book;
  SplitSource Source;
  std::set<PropertyId> MayFail;
  for (PropertyId Id : seq<PropertyId>(Book.size())) {
    std::string Identity = identify(Book[Id].Subject, Source);
    if (WereOpen.contains(Identity))
      MayFail.insert(Id);
    if (WereSolved.contains(Identity))
      Past.Solved.insert(Id);
  }
  SliceKeys Keys(Work.Code, Work.Graph.get(), MayFail,
                 needsWholeProgram(Work.Opts));
  for (PropertyId Id : seq<PropertyId>(Book.size())) {
    auto Found = Book.isOpen(Id) ? Proofs.find(Keys.keyOf(Id)) : Proofs.end();
    if (Found == Proofs.end())
      continue;
    auto [Word, Prover] = Found->second;
    if (Word == ReachedWord)
      Book.markReached({Id});
    if (Word == outcomeName(Outcome::Unreachable))
      Book.markUnreachable(Id, Prover, /*IsExplained=*/true);
    else
      Book.prove(Id, Prover);
  }
  if (2 * (Book.revision() - StoredRevision) < Proofs.size())
    Book.Past = Past;
  else
    Book.FinestUsefulAnalysis = Past.Analysis;
  StoredRevision = Book.revision();
}

void ProofCache::store(bool IsLast) {
  // The provers then lose at most a tenth of their time to this.
  constexpr double Patience = 10;
  const Ledger &Book = Work.Book;
  if (File.empty() || StoredRevision == Book.revision() ||
      (!IsLast && wallSeconds() < StoresAt) || Work.Graph.get().IsPartial)
    return;
  TimeTraceScope Timer("Store");
  double Start = wallSeconds();
  StoredRevision = Book.revision();
  SplitSource Source;
  std::vector<std::string> Identities;
  StringSet<> AreOpen;
  std::string Lines =
      AnalysisWord.str() + " " + utostr(Book.FinestUsefulAnalysis) + "\n";
  for (PropertyId Id : seq<PropertyId>(Book.size())) {
    Identities.push_back(identify(Book[Id].Subject, Source));
    if (Book[Id].isComplaint() && AreOpen.insert(Identities.back()).second)
      Lines += MayFailWord.str() + " " + Identities.back() + "\n";
    if (Book[Id].Prover == "horn" && !Book[Id].isComplaint())
      Lines += SolvedWord.str() + " " + Identities.back() + "\n";
  }
  // The next run cannot tell these from those that look the same.
  std::set<PropertyId> MayFail;
  for (auto [Id, Identity] : enumerate(Identities))
    if (AreOpen.contains(Identity))
      MayFail.insert(Id);
  SliceKeys Keys(Work.Code, Work.Graph.get(), MayFail,
                 needsWholeProgram(Work.Opts));
  for (PropertyId Id : seq<PropertyId>(Book.size())) {
    const Finding &F = Book[Id];
    // One that is unreachable for a doubtful cause must name that again.
    if (F.isComplaint() || Book.needsCause(Id) || !F.Reason.empty())
      continue;
    bool IsReached = F.Result == Outcome::Proved && Book.isReached(Id);
    Lines +=
        join_items(' ',
                   IsReached ? StringRef(ReachedWord) : outcomeName(F.Result),
                   Keys.keyOf(Id), F.Prover) +
        "\n";
  }
  if (Error E = writeFileAndFolders(File, digest(Lines) + "\n" + Lines))
    Book.warn("cannot keep proofs in the cache: " + toString(std::move(E)));
  StoresAt = wallSeconds() + Patience * (wallSeconds() - Start);
}

} // namespace hornbeam
