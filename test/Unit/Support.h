//===- Support.h - What the unit tests share --------------------*- C++ -*-===//

#ifndef HORNBEAM_TEST_UNIT_SUPPORT_H
#define HORNBEAM_TEST_UNIT_SUPPORT_H

#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Engines/Engine.h"
#include "gtest/gtest.h"

namespace hornbeam::test {

System parse(StringRef Text);
std::string print(const System &S);

Term intVar(const char *Name);
bool isValid(const Term &Formula);

/// Whether \p Proof passes the checker, and is a model exactly if \p IsSat.
testing::AssertionResult shows(const System &S, const Certificate &Proof,
                               bool IsSat);

} // namespace hornbeam::test

#endif
