//===- Strategy.cpp - Rewrites, an engine, the checker --------------------===//

#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Format/SmtLib.h"

namespace hornbeam {

static Answer certify(const System &S, const Certificate &Proof) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printCertificate(OS, S, Proof);
  // Checking what is read back leaves the printer untrusted too.
  llvm::Expected<Certificate> Printed = readCertificate(S, Text, "certificate");
  if (!Printed)
    return {Verdict::Unknown, toString(Printed.takeError())};
  CheckResult Check = check(S, *Printed);
  if (!Check.isValid())
    return {Verdict::Unknown, "the certificate did not pass: " + Check.Reason};
  return {std::holds_alternative<Model>(Proof) ? Verdict::Sat : Verdict::Unsat,
          std::move(Text)};
}

StringRef verdictName(Verdict V) {
  return V == Verdict::Sat ? "sat" : V == Verdict::Unsat ? "unsat" : "unknown";
}

Strategy Strategy::of(StringRef Name, Function Solve) {
  struct Adapter final : Engine {
    explicit Adapter(Function Solve) : Solve(std::move(Solve)) {}
    Certificate solve(const System &S, const EngineContext &Context) override {
      return Solve(S, Context);
    }
    Function Solve;
  };
  return {
      Name.str(),
      [Solve = std::move(Solve)] { return std::make_unique<Adapter>(Solve); },
      nullptr};
}

Answer Strategy::run(const System &S, Deadline Limit, Board *,
                     function_ref<void()> OnFound) const {
  constexpr double RewriteSeconds = 1;
  try {
    RewriteChain Clauses(S);
    if (Preparation)
      Clauses.apply(Preparation, Limit.within(RewriteSeconds));
    std::map<std::string, unsigned> Counts;
    Certificate Proof =
        Create()->solve(Clauses.current(), {Limit, Seed, {}, &Counts});
    if (OnFound)
      OnFound();
    Answer Result = certify(S, Clauses.translateBack(std::move(Proof)));
    Result.Statistics = "engine: " + Name;
    for (const auto &[Event, Count] : Counts)
      Result.Statistics += ", " + Event + ": " + std::to_string(Count);
    return Result;
  } catch (const z3::exception &Error) {
    return {Verdict::Unknown, std::string("Z3: ") + Error.msg()};
  } catch (const std::bad_alloc &) {
    return {Verdict::Unknown, "out of memory"};
  } catch (const std::exception &Error) {
    return {Verdict::Unknown, Error.what()};
  }
}

} // namespace hornbeam
