//===- Math.cpp - The host's mathematical functions -----------------------===//

#include "Execute/Math.h"
#include "llvm/ADT/StringMap.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::execute {

using Evaluator = double (*)(double, double);

#define UNARY(Name)                                                            \
  {#Name, [](double X, double) { return ::Name(X); }}, {                       \
    #Name "f", [](double X, double) -> double {                                \
      return ::Name##f(static_cast<float>(X));                                 \
    }                                                                          \
  }
#define BINARY(Name)                                                           \
  {#Name, [](double X, double Y) { return ::Name(X, Y); }}, {                  \
    #Name "f", [](double X, double Y) -> double {                              \
      return ::Name##f(static_cast<float>(X), static_cast<float>(Y));          \
    }                                                                          \
  }

std::optional<double> evaluateMath(StringRef Name, double X, double Y) {
  static const StringMap<Evaluator> All{
      UNARY(acos),   UNARY(acosh),      UNARY(asin),   UNARY(asinh),
      UNARY(atan),   UNARY(atanh),      UNARY(cbrt),   UNARY(cos),
      UNARY(cosh),   UNARY(erf),        UNARY(erfc),   UNARY(exp),
      UNARY(exp10),  UNARY(exp2),       UNARY(expm1),  UNARY(j0),
      UNARY(j1),     UNARY(lgamma),     UNARY(log),    UNARY(log10),
      UNARY(log1p),  UNARY(log2),       UNARY(logb),   UNARY(sin),
      UNARY(sinh),   UNARY(tan),        UNARY(tanh),   UNARY(tgamma),
      UNARY(y0),     UNARY(y1),         BINARY(atan2), BINARY(fmod),
      BINARY(hypot), BINARY(nextafter), BINARY(pow),   BINARY(remainder),
      BINARY(scalb)};
  Evaluator Found = All.lookup(Name);
  return Found ? std::optional(Found(X, Y)) : std::nullopt;
}

} // namespace hornbeam::execute
