//===- Scout.cpp - Whether a path can be taken ----------------------------===//

#include "Execute/Symbolic/Scout.h"

using namespace llvm;

namespace hornbeam::symbolic {

bool Scout::isPossible(Expr Guard) {
  ArrayRef<Step> Steps = Written.Steps;
  for (; Example && Passed < Steps.size(); ++Passed)
    if (Steps[Passed].stops(*Example))
      Example.reset();
  if (Example && Example->holds(Guard))
    return true;

  if (!Sat)
    Sat.emplace();
  for (; Told < Steps.size(); ++Told)
    if (Steps[Told].restricts())
      Sat->assume(Steps[Told].Guard, Steps[Told].Value);
  Answer Found = Sat->check(Guard, Conflicts);
  if (Found == Answer::Possible) {
    Example = Sat->example();
    Passed = Told;
  }
  return Found != Answer::Impossible;
}

} // namespace hornbeam::symbolic
