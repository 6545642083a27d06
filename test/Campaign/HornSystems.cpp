//===- HornSystems.cpp - Answers on random systems ------------------------===//
//
// hornbeam-horn-systems FIRST END prints one line of JSON for each seed: the
// system, its verdict by enumeration, and the answers of some strategies. The
// engines and the rewrites take turns, so that each meets many systems.
//
//===----------------------------------------------------------------------===//

#include "../Unit/RandomSystem.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/Portfolio/Strategy.h"
#include "llvm/Support/JSON.h"
#include <unistd.h>

using namespace hornbeam;
using namespace llvm;

static std::vector<Strategy> strategiesFor(unsigned Seed) {
  // Even seeds give linear systems, so turns count pairs of seeds.
  unsigned Turn = Seed / 2;
  std::vector<std::string> Names = engineNames();
  Strategy Bare = cantFail(findStrategy(Names[Turn % Names.size()]));
  Bare.Preparation = nullptr;
  Strategy Usual = cantFail(
      findStrategy(Names[(Turn + 1 + Turn / Names.size()) % Names.size()]));
  const NamedRewrite &Pass = namedRewrites()[Turn % namedRewrites().size()];
  Strategy Rewritten = cantFail(findStrategy(Turn / 32 % 2 ? "cdd" : "spacer"));
  Rewritten.Name = "rewrite " + Pass.Name.str();
  Rewritten.Preparation = Pass.Pass;
  return {Bare, Usual, Rewritten};
}

int main(int Argc, char **Argv) {
  constexpr double SecondsPerAnswer = 0.1;
  constexpr unsigned HardLimit = 10;
  if (Argc != 3)
    return EXIT_FAILURE;
  for (unsigned Seed = std::stoul(Argv[1]); Seed < std::stoul(Argv[2]);
       ++Seed) {
    // One SMT query may never end, and no portfolio is here to stop it.
    alarm(HardLimit);
    System S = test::randomSystem(Seed);
    std::string Text;
    raw_string_ostream OS(Text);
    printSystem(OS, S);
    json::Array Answers;
    for (const Strategy &Method : strategiesFor(Seed)) {
      Answer Result = Method.run(S, Deadline().within(SecondsPerAnswer));
      Answers.push_back(json::Object{{"by", Method.Name},
                                     {"verdict", verdictName(Result.Outcome)},
                                     {"text", Result.Text}});
    }
    outs() << json::Object{{"seed", Seed},
                           {"system", Text},
                           {"truth",
                            test::isSatByEnumeration(S) ? "sat" : "unsat"},
                           {"answers", std::move(Answers)}}
           << '\n';
    outs().flush();
  }
}
