//===- Strategy.h - Rewrites, an engine, the checker ------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_PORTFOLIO_STRATEGY_H
#define HORNBEAM_HORN_PORTFOLIO_STRATEGY_H

#include "hornbeam/Horn/Engines/Engine.h"
#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/Support/Error.h"
#include <memory>

namespace hornbeam {

enum class Verdict : uint8_t { Sat, Unsat, Unknown };

/// `sat`, `unsat` or `unknown`.
StringRef verdictName(Verdict V);

struct Answer {
  Verdict Outcome = Verdict::Unknown;
  /// The certificate in SMT-LIB, exactly as it was checked; or why there is
  /// none.
  std::string Text;
  /// One line on who answered, and with how much work.
  std::string Statistics;
};

/// It has no definition, and a pointer to it is ignored.
class Board;

struct Strategy {
  std::string Name;
  std::function<std::unique_ptr<Engine>()> Create;
  Rewrite Preparation;
  unsigned Seed = 0;
  /// Its share of the processors, relative to the other strategies.
  double Weight = 1;
  /// For so many seconds of its own, it goes before the others.
  double HeadStart = 0;

  /// A function as an engine, with no rewrites before it.
  using Function =
      std::function<Certificate(const System &, const EngineContext &)>;
  static Strategy of(StringRef Name, Function Solve);

  /// Solves \p S in this process. The answer is `unknown` unless the printed
  /// certificate passes the checker against \p S. \p OnFound is called when
  /// only the way back and the check are left.
  Answer run(const System &S, Deadline Limit = {}, Board * = nullptr,
             function_ref<void()> OnFound = nullptr) const;
};

/// One of engineNames() behind its usual rewrites. `NAME:A+B` makes choices,
/// and `NAME:OTHER` gives an engine that needs a sub-solver another one than
/// Spacer.
llvm::Expected<Strategy> findStrategy(StringRef Name);
std::vector<std::string> engineNames();

/// The strategies to race on \p S, the most promising first.
std::vector<Strategy> defaultStrategies(const System &S);

} // namespace hornbeam

#endif
