//===- Support.cpp - What the unit tests share ----------------------------===//

#include "Support.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/Smt/Session.h"
#include <cmath>

namespace hornbeam::test {

/// No test depends on the speed of the machine, or on a sanitizer.
static const testing::Environment *const OnWorkClock = [] {
  struct WorkClock : testing::Environment {
    void SetUp() override { Deadline::countWork(HUGE_VAL); }
  };
  return testing::AddGlobalTestEnvironment(new WorkClock);
}();

System parse(StringRef Text) {
  llvm::Expected<Script> Read = readScript(Text, "test");
  if (!Read)
    throw std::runtime_error(toString(Read.takeError()));
  return std::move(Read->Clauses);
}

std::string print(const System &S) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printSystem(OS, S);
  return Text;
}

Term intVar(const char *Name) { return context().int_const(Name); }

bool isValid(const Term &Formula) { return Session().proves(Formula); }

testing::AssertionResult shows(const System &S, const Certificate &Proof,
                               bool IsSat) {
  if (std::holds_alternative<Model>(Proof) != IsSat)
    return testing::AssertionFailure() << "the wrong verdict for\n" << print(S);
  if (CheckResult Result = check(S, Proof); !Result.isValid())
    return testing::AssertionFailure() << Result.Reason << " in\n" << print(S);
  return testing::AssertionSuccess();
}

} // namespace hornbeam::test
