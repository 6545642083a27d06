//===- Trace.cpp - The numbers in a trace ---------------------------------===//

#include "Core/Trace.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

std::optional<mpz_class> groundValue(const Term &T) {
  if (T.isNull() || !(T.is_numeral() || T.is_true() || T.is_false()))
    return std::nullopt;
  return T.is_bool() ? mpz_class(T.is_true()) : numberValue(T).get_num();
}

mpz_class powerOfTwo(unsigned Exponent) { return mpz_class(1) << Exponent; }

mpz_class toInteger(const APInt &Value, bool IsSigned) {
  return mpz_class(toString(Value, 10, IsSigned), 10);
}

APInt toBits(const mpz_class &Value, unsigned Width) {
  if (Value.fits_slong_p())
    return APInt(64, Value.get_si(), /*isSigned=*/true).sextOrTrunc(Width);
  return {Width, mpz_class(Value & (powerOfTwo(Width) - 1)).get_str(), 10};
}

} // namespace hornbeam
