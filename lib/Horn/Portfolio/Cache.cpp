//===- Cache.cpp - Certificates between runs ------------------------------===//

#include "Cache.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/Engines/Spacer.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Support/Files.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/BLAKE3.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

namespace hornbeam {

/// Each format version has a subfolder of its own.
constexpr llvm::StringLiteral Version = "v1";
constexpr llvm::StringLiteral HitName = "cache";

static std::string digest(const System &S) {
  std::string Text = fingerprint(S);
  return llvm::toHex(llvm::BLAKE3::hash(llvm::arrayRefFromStringRef(Text)),
                     /*LowerCase=*/true);
}

static llvm::Error store(const std::string &Path, const System &S,
                         const Certificate &Proof) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printCertificate(OS, S, Proof);
  return writeFile(Path, Text);
}

Cache::Cache(StringRef Root, const System &S)
    : Folder((Root + "/" + Version).str()), S(&S), Anonymous(S) {
  for (auto [Id, P] : llvm::enumerate(Anonymous.Predicates))
    P.Name = "@" + std::to_string(Id);
  CertificatePath = Folder + "/" + digest(Anonymous) + ".certificate";
}

static std::optional<Certificate> load(const System &Clauses,
                                       const std::string &Path) {
  auto File =
      llvm::MemoryBuffer::getFile(Path, false, true, /*IsVolatile=*/true);
  if (!File)
    return std::nullopt;
  return llvm::expectedToOptional(
      readCertificate(Clauses, (*File)->getBuffer(), Path));
}

std::string Cache::invariantsPath(const System &Single) const {
  return Folder + "/" + digest(Single) + ".invariants";
}

Term Cache::oldInvariants(const Predicate &P) const {
  System Single{{P}, {}};
  std::optional<Certificate> Old = load(Single, invariantsPath(Single));
  const Model *M = Old ? std::get_if<Model>(&*Old) : nullptr;
  if (M)
    return M->Formulas.front();
  // The first release began the predicates of a C program with an '@'.
  return P.Name.starts_with('$')
             ? oldInvariants({'@' + P.Name.substr(1), P.Params})
             : boolean(true);
}

Certificate Cache::retryInvariants(const EngineContext &Context) const {
  constexpr double FilterSeconds = 0.5, CompletionSeconds = 0.2;
  // An edit changes the straight code between loops, so that is left out.
  RewriteChain Clauses(*S);
  Deadline Limit = Context.Limit.within(FilterSeconds);
  Model Candidates;
  for (const Predicate &P : S->Predicates)
    Candidates.Formulas.push_back(oldInvariants(P));
  if (llvm::all_of(Candidates.Formulas, [](auto &F) { return F.is_true(); }))
    throw GiveUp("nothing is stored");
  Clauses.apply(fixedPoint({pruneClauses, inlinePredicates}), Limit);
  Model Kept = inductivePart(Clauses.current(), Candidates, Limit);
  if (excludesQueries(Clauses.current(), Kept, Limit))
    return Clauses.translateBack(Kept);
  EngineContext Rest = Context.within(CompletionSeconds);
  Rest.Invariants = Kept;
  return Clauses.translateBack(createSpacer()->solve(Clauses.current(), Rest));
}

Strategy Cache::strategy() const {
  if (!llvm::sys::fs::exists(CertificatePath))
    return Strategy::of("old invariants",
                        [*this](const System &, const EngineContext &Context) {
                          return retryInvariants(Context);
                        });
  return Strategy::of(HitName, [*this](const System &, const EngineContext &) {
    if (std::optional<Certificate> Old = load(Anonymous, CertificatePath))
      return *Old;
    throw GiveUp("the entry is damaged");
  });
}

llvm::Error Cache::keep(const Answer &Result) const {
  if (Result.Outcome == Verdict::Unknown ||
      StringRef(Result.Statistics).starts_with(("engine: " + HitName).str()))
    return llvm::Error::success();
  if (std::error_code Code = llvm::sys::fs::create_directories(Folder))
    return llvm::createStringError("cannot create '" + Folder +
                                   "': " + Code.message());
  llvm::Expected<Certificate> Proof =
      readCertificate(*S, Result.Text, "certificate");
  if (!Proof)
    return Proof.takeError();
  if (const auto *M = std::get_if<Model>(&*Proof))
    for (auto [P, Formula] : llvm::zip_equal(S->Predicates, M->Formulas)) {
      constexpr size_t MaxLemmas = 64;
      if (Formula.is_true() || Formula.is_false())
        continue;
      Terms Lemmas = conjuncts(Formula && oldInvariants(P));
      System Single{{P}, {}};
      if (llvm::Error E = store(
              invariantsPath(Single), Single,
              Model{{conjunction(ArrayRef(Lemmas).take_front(MaxLemmas))}}))
        return E;
    }
  return store(CertificatePath, Anonymous, *Proof);
}

} // namespace hornbeam
