/* The models of math.h and strtod allow what the host does. */

#include "compare.h"
#include <float.h>
#include <math.h>

/* This program reads errno, and sets no rounding mode. */
_Bool __wrap___hornbeam_uses(const char *Names) {
  return !strcmp(Names, "__errno_location");
}

extern int model_signgam;

#define IS_SAME(A, B)                                                          \
  ((A) != (A) ? (B) != (B)                                                     \
              : (A) == (B) && !signbit((double)(A)) == !signbit((double)(B)))

/* An unmodelled value is 7, and allows anything. */
#define ALLOWS(Name, ...)                                                      \
  do {                                                                         \
    errno = __hornbeam_errno = 99;                                             \
    __auto_type Host = (Name)(__VA_ARGS__);                                    \
    int HostErrno = errno;                                                     \
    UnmodelledValues = 0;                                                      \
    __auto_type Model = M(Name, __VA_ARGS__);                                  \
    CHECK(IS_SAME(Host, Model) || (UnmodelledValues && fabs(Model) == 7));     \
    CHECK(__hornbeam_errno == HostErrno || __hornbeam_errno == 7);             \
    IsAbstract = 1;                                                            \
    M(Name, __VA_ARGS__);                                                      \
    IsAbstract = 0;                                                            \
    CHECK(!IsExcluded);                                                        \
  } while (0)
#define BOTH(Name, ...)                                                        \
  ALLOWS(Name, __VA_ARGS__);                                                   \
  ALLOWS(Name##f, __VA_ARGS__)
#define ALL(Name, ...)                                                         \
  BOTH(Name, __VA_ARGS__);                                                     \
  ALLOWS(Name##l, __VA_ARGS__)

/* The function also stores a Type through its last argument. */
#define ALLOWS_STORING(Type, Name, ...)                                        \
  do {                                                                         \
    Type Stored, HostStored;                                                   \
    ALLOWS(Name, __VA_ARGS__, &Stored);                                        \
    HostStored = Stored = 99;                                                  \
    Name(__VA_ARGS__, &HostStored);                                            \
    M(Name, __VA_ARGS__, &Stored);                                             \
    CHECK(IS_SAME(HostStored, Stored) || (UnmodelledValues && Stored == 7));   \
  } while (0)

#define ALLOWS_GAMMA(Name, X)                                                  \
  do {                                                                         \
    ALLOWS(Name, X);                                                           \
    CHECK(model_signgam == signgam || model_signgam == 7);                     \
  } while (0)

#define SAME_WAVES(Type, Name, X)                                              \
  do {                                                                         \
    Type Host[2], Model[2];                                                    \
    errno = __hornbeam_errno = 99;                                             \
    Name(X, Host, Host + 1);                                                   \
    M(Name, X, Model, Model + 1);                                              \
    CHECK(IS_SAME(Host[0], Model[0]) && IS_SAME(Host[1], Model[1]));           \
    CHECK(__hornbeam_errno == errno || __hornbeam_errno == 7);                 \
  } while (0)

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
  ALL(sin, X);
  ALL(cos, X);
  ALL(tan, X);
  ALL(asin, X);
  ALL(acos, X);
  ALL(atan, X);
  ALL(sinh, X);
  ALL(cosh, X);
  ALL(tanh, X);
  ALL(asinh, X);
  ALL(acosh, X);
  ALL(atanh, X);
  ALL(exp, X);
  ALL(exp2, X);
  ALL(exp10, X);
  ALL(expm1, X);
  ALL(log, X);
  ALL(log2, X);
  ALL(log10, X);
  ALL(log1p, X);
  ALL(logb, X);
  ALL(cbrt, X);
  ALL(erf, X);
  ALL(erfc, X);
  ALL(tgamma, X);
  ALLOWS_GAMMA(lgamma, X);
  ALLOWS_GAMMA(lgammaf, X);
  ALLOWS_GAMMA(lgammal, X);
  BOTH(j0, X);
  BOTH(j1, X);
  BOTH(y0, X);
  BOTH(y1, X);
  ALL(ilogb, X);
  ALL(lround, X);
  ALL(llround, X);
  ALL(lrint, X);
  ALL(llrint, X);
  ALL(roundeven, X);
  ALL(pow, X, Y);
  ALL(atan2, X, Y);
  ALL(hypot, X, Y);
  ALL(fmod, X, Y);
  ALL(remainder, X, Y);
  ALL(nextafter, X, Y);
  ALL(fdim, X, Y);
  ALL(ldexp, X, Exponent);
  ALL(scalbn, X, Exponent);
  ALL(scalbln, X, Exponent * (Exponent % 8 ? 1 : LONG_MAX / 2200));
  ALL(nexttoward, X, Y);
  BOTH(jn, 2, X);
  BOTH(yn, 2, X);
  ALL(sqrt, X);
  ALL(fabs, X);
  ALL(floor, X);
  ALL(ceil, X);
  ALL(trunc, X);
  ALL(round, X);
  ALL(rint, X);
  ALL(nearbyint, X);
  ALL(copysign, X, Y);
  ALLOWS(fmal, X, Y, X);
  /* Which of two zeros is the larger is not specified. */
  if ((float)X != 0 || (float)Y != 0) {
    ALL(fmax, X, Y);
    ALL(fmin, X, Y);
  }
  ALL(__fpclassify, X);
  ALL(__isinf, X);
  ALL(isinf, X);
  ALL(__finite, X);
  ALL(finite, X);
  ALL(nan, Exponent % 2 ? "" : "12");
  SAME_WAVES(double, sincos, X);
  SAME_WAVES(float, sincosf, X);
  ALLOWS_STORING(float, modff, X);
  ALLOWS_STORING(long double, modfl, X);
  /* The Horn clauses guess the exponent, and reject a wrong one. */
  Guess = ilogbf(X);
  ALLOWS_STORING(int, frexpf, X);
  Guess = 7;
  ALLOWS_STORING(int, frexpl, X);
  ALLOWS_STORING(int, remquo, X, Y);
  ALLOWS_STORING(int, remquof, X, Y);
  ALLOWS_STORING(int, remquol, X, Y);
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
  ALLOWS(atof, Text);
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
