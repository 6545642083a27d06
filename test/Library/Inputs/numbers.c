/* The models of math.h and strtod allow what the host does. */

#include "compare.h"
#include <float.h>
#include <math.h>

/* This program reads errno, and sets no rounding mode. */
_Bool __wrap___hornbeam_uses(const char *Names) {
  return !strcmp(Names, "__errno_location");
}

/* An unmodelled value is 7, and allows anything. */
#define ALLOWS(Name, ...)                                                      \
  do {                                                                         \
    errno = __hornbeam_errno = 99;                                             \
    __auto_type Host = (Name)(__VA_ARGS__);                                    \
    int HostErrno = errno;                                                     \
    UnmodelledValues = 0;                                                      \
    __auto_type Model = M(Name, __VA_ARGS__);                                  \
    CHECK((Host != Host ? Model != Model                                       \
                        : Host == Model && !signbit((double)Host) ==           \
                                               !signbit((double)Model)) ||     \
          (UnmodelledValues && fabs(Model) == 7));                             \
    CHECK(__hornbeam_errno == HostErrno || __hornbeam_errno == 7);             \
    IsAbstract = 1;                                                            \
    M(Name, __VA_ARGS__);                                                      \
    IsAbstract = 0;                                                            \
    CHECK(!IsExcluded);                                                        \
  } while (0)
#define BOTH(Name, ...)                                                        \
  ALLOWS(Name, __VA_ARGS__);                                                   \
  ALLOWS(Name##f, __VA_ARGS__)

static double randomNumber(void) {
  static const double Edges[] = {
      0,       1,       2,           0.5, 2.5,     710,     745,
      104,     1e19,    INFINITY,    NAN, DBL_MAX, DBL_MIN, DBL_TRUE_MIN,
      FLT_MAX, FLT_MIN, FLT_TRUE_MIN};
  double Size = below(2)
                    ? PICK(Edges)
                    : ldexp(below(1 << 30), below(4) ? (int)below(40) - 50
                                                     : (int)below(2100) - 1100);
  return below(2) ? Size : -Size;
}

static void functions(void) {
  double X = randomNumber(), Y = randomNumber();
  int Exponent = (int)below(4400) - 2200;
  static char Text[80];
  sprintf(Text, "%a %a %d", X, Y, Exponent);
  Case = Text;
  BOTH(sin, X);
  BOTH(cos, X);
  BOTH(tan, X);
  BOTH(asin, X);
  BOTH(acos, X);
  BOTH(atan, X);
  BOTH(sinh, X);
  BOTH(cosh, X);
  BOTH(tanh, X);
  BOTH(asinh, X);
  BOTH(acosh, X);
  BOTH(atanh, X);
  BOTH(exp, X);
  BOTH(exp2, X);
  BOTH(exp10, X);
  BOTH(expm1, X);
  BOTH(log, X);
  BOTH(log2, X);
  BOTH(log10, X);
  BOTH(log1p, X);
  BOTH(logb, X);
  BOTH(cbrt, X);
  BOTH(erf, X);
  BOTH(erfc, X);
  BOTH(tgamma, X);
  BOTH(lgamma, X);
  BOTH(j0, X);
  BOTH(j1, X);
  BOTH(y0, X);
  BOTH(y1, X);
  BOTH(ilogb, X);
  BOTH(lround, X);
  BOTH(llround, X);
  BOTH(lrint, X);
  BOTH(llrint, X);
  BOTH(roundeven, X);
  BOTH(pow, X, Y);
  BOTH(atan2, X, Y);
  BOTH(hypot, X, Y);
  BOTH(fmod, X, Y);
  BOTH(remainder, X, Y);
  BOTH(nextafter, X, Y);
  BOTH(fdim, X, Y);
  BOTH(ldexp, X, Exponent);
  double Whole;
  ALLOWS(modf, X, &Whole);
  CHECK(isnan(X) || Whole == trunc(X));
  int HostExponent;
  CHECK(isnan(X) || (frexp(X, &HostExponent) == M(frexp, X, &Exponent) &&
                     Exponent == HostExponent));
}

static void parsing(void) {
  static const char *Pieces[] = {
      "",  "",      "0", "1",   "9",     "5",   "123456789", ".",
      "-", "+",     " ", "e",   "E-3",   "e30", "e-32",      "0x",
      "p", "P-107", "f", "inf", "INITY", "nan", "(",         ")"};
  static char Text[200];
  *Text = 0;
  if (below(3) == 0)
    sprintf(Text, below(2) ? "%.*e" : "%.*a", below(30), randomNumber());
  else
    for (int I = below(8); I > 0; --I)
      strcat(Text, PICK(Pieces));
  Case = Text;
  char *HostEnd, *End;
  ALLOWS(strtod, Text, &End);
  ALLOWS(strtof, Text, &End);
  ALLOWS(strtold, Text, &End);
  strtod(Text, &HostEnd);
  CHECK(End == HostEnd);
}

int main(void) {
  for (int I = 0; I < 20000; ++I) {
    functions();
    parsing();
  }
}
