/* math.h: the functions whose values come from the host's library. */

int __hornbeam_unmodelled_math_errno(void);
int __hornbeam_unmodelled_math_integer(void);
double __hornbeam_unmodelled_math_result(void);

static void blurMathErrno(void) {
  __hornbeam_errno = __hornbeam_unmodelled_math_errno();
}

/* Whether a result of zero means that a function has underflowed. */
enum MathZero { ZeroIsExact, ZeroIsUnderflow };

/* glibc reports a subnormal result for some functions and targets only. */
static void reportMathError(double Result, double X, double Y,
                            double LeastNormal, enum MathZero Zero) {
  int AreFinite = IS_FINITE(X) & IS_FINITE(Y);
  int HasVanished = (Zero == ZeroIsUnderflow) & (Result == 0) & (X != 0);
  setErrnoIf(IS_NAN(Result) & !IS_NAN(X) & !IS_NAN(Y), EDOM);
  setErrnoIf(AreFinite & (IS_INFINITE(Result) | HasVanished), ERANGE);
  if (__hornbeam_uses("fesetround fesetenv feupdateenv fesetmode") ||
      (Result != 0 && MAGNITUDE(Result) < LeastNormal))
    blurMathErrno();
}

/* Fact is what the Horn clauses know of the result R. */
#define FROM_HOST(Function, Second, Zero, Fact)                                \
  double Function(double, double);                                             \
  __typeof__(X) R = Function(X, Second);                                       \
  if (READS_ERRNO)                                                             \
    reportMathError(R, X, Second, LEAST_NORMAL(X), Zero);                      \
  if (__hornbeam_is_concrete())                                                \
    return R;                                                                  \
  __hornbeam_assume(Fact);                                                     \
  return R
#define HOST_UNARY(Name, Fact)                                                 \
  FROM_HOST(__hornbeam_math_##Name, 0, ZeroIsExact, Fact)
#define HOST_VANISHING(Name, Fact)                                             \
  FROM_HOST(__hornbeam_math_##Name, 0, ZeroIsUnderflow, Fact)
#define HOST_BINARY(Name, Second, Zero, Fact)                                  \
  FROM_HOST(__hornbeam_math_##Name, Second, Zero, Fact)

#define R_WITHIN(Low, High) ((R >= (Low)) & (R <= (High)))
#define IS_WAVE (!IS_FINITE(X) | R_WITHIN(-1, 1))
#define IS_SIGMOID (IS_NAN(X) | R_WITHIN(-1, 1))
#define IS_AT_LEAST(Low) (IS_NAN(X) | (R >= (Low)))
#define IS_ANGLE(Low, High)                                                    \
  ((MAGNITUDE(X) > 1) | IS_NAN(X) | R_WITHIN(Low, High))
#define KEEPS_SIGN ((!(X >= 0) | (R >= 0)) & (!(X <= 0) | (R <= 0)))
#define IS_LOGARITHM                                                           \
  ((!(X >= 1) | (R >= 0)) & (!((X >= 0) & (X <= 1)) | (R <= 0)))
#define IS_ARCTANGENT (KEEPS_SIGN & !(MAGNITUDE(R) > 1.5708f))
#define IS_DIRECTION (IS_NAN(X) | IS_NAN(Y) | R_WITHIN(-3.1416f, 3.1416f))
#define IS_POWER (!(X > 0) | IS_NAN(Y) | (R >= 0))
#define IS_LENGTH (IS_NAN(X) | IS_NAN(Y) | (R >= 0))
#define IF_DIVISIBLE(Fact) (!IS_FINITE(X) | !(MAGNITUDE(Y) > 0) | (Fact))
#define IS_REMAINDER IF_DIVISIBLE(MAGNITUDE(R) < MAGNITUDE(Y))
#define IS_MODULUS (IS_REMAINDER & IF_DIVISIBLE(KEEPS_SIGN))

double MODEL(sin)(double X) { HOST_UNARY(sin, IS_WAVE); }
float MODEL(sinf)(float X) { HOST_UNARY(sinf, IS_WAVE); }
double MODEL(cos)(double X) { HOST_UNARY(cos, IS_WAVE); }
float MODEL(cosf)(float X) { HOST_UNARY(cosf, IS_WAVE); }
double MODEL(tan)(double X) { HOST_UNARY(tan, 1); }
float MODEL(tanf)(float X) { HOST_UNARY(tanf, 1); }
double MODEL(asin)(double X) { HOST_UNARY(asin, IS_ANGLE(-1.5708f, 1.5708f)); }
float MODEL(asinf)(float X) { HOST_UNARY(asinf, IS_ANGLE(-1.5708f, 1.5708f)); }
double MODEL(acos)(double X) { HOST_UNARY(acos, IS_ANGLE(0, 3.1416f)); }
float MODEL(acosf)(float X) { HOST_UNARY(acosf, IS_ANGLE(0, 3.1416f)); }
double MODEL(atan)(double X) { HOST_UNARY(atan, IS_ARCTANGENT); }
float MODEL(atanf)(float X) { HOST_UNARY(atanf, IS_ARCTANGENT); }
double MODEL(sinh)(double X) { HOST_UNARY(sinh, KEEPS_SIGN); }
float MODEL(sinhf)(float X) { HOST_UNARY(sinhf, KEEPS_SIGN); }
double MODEL(cosh)(double X) { HOST_UNARY(cosh, IS_AT_LEAST(1)); }
float MODEL(coshf)(float X) { HOST_UNARY(coshf, IS_AT_LEAST(1)); }
double MODEL(tanh)(double X) { HOST_UNARY(tanh, IS_SIGMOID); }
float MODEL(tanhf)(float X) { HOST_UNARY(tanhf, IS_SIGMOID); }
double MODEL(asinh)(double X) { HOST_UNARY(asinh, KEEPS_SIGN); }
float MODEL(asinhf)(float X) { HOST_UNARY(asinhf, KEEPS_SIGN); }
double MODEL(acosh)(double X) { HOST_UNARY(acosh, !(R < 0)); }
float MODEL(acoshf)(float X) { HOST_UNARY(acoshf, !(R < 0)); }
double MODEL(atanh)(double X) { HOST_UNARY(atanh, 1); }
float MODEL(atanhf)(float X) { HOST_UNARY(atanhf, 1); }
double MODEL(expm1)(double X) { HOST_UNARY(expm1, IS_AT_LEAST(-1)); }
float MODEL(expm1f)(float X) { HOST_UNARY(expm1f, IS_AT_LEAST(-1)); }
double MODEL(log)(double X) { HOST_UNARY(log, IS_LOGARITHM); }
float MODEL(logf)(float X) { HOST_UNARY(logf, IS_LOGARITHM); }
double MODEL(log2)(double X) { HOST_UNARY(log2, IS_LOGARITHM); }
float MODEL(log2f)(float X) { HOST_UNARY(log2f, IS_LOGARITHM); }
double MODEL(log10)(double X) { HOST_UNARY(log10, IS_LOGARITHM); }
float MODEL(log10f)(float X) { HOST_UNARY(log10f, IS_LOGARITHM); }
double MODEL(log1p)(double X) { HOST_UNARY(log1p, 1); }
float MODEL(log1pf)(float X) { HOST_UNARY(log1pf, 1); }
double MODEL(cbrt)(double X) { HOST_UNARY(cbrt, KEEPS_SIGN); }
float MODEL(cbrtf)(float X) { HOST_UNARY(cbrtf, KEEPS_SIGN); }
double MODEL(erf)(double X) { HOST_UNARY(erf, IS_SIGMOID); }
float MODEL(erff)(float X) { HOST_UNARY(erff, IS_SIGMOID); }
double MODEL(exp)(double X) { HOST_VANISHING(exp, IS_AT_LEAST(0)); }
float MODEL(expf)(float X) { HOST_VANISHING(expf, IS_AT_LEAST(0)); }
double MODEL(exp2)(double X) { HOST_VANISHING(exp2, IS_AT_LEAST(0)); }
float MODEL(exp2f)(float X) { HOST_VANISHING(exp2f, IS_AT_LEAST(0)); }
double MODEL(exp10)(double X) { HOST_VANISHING(exp10, IS_AT_LEAST(0)); }
float MODEL(exp10f)(float X) { HOST_VANISHING(exp10f, IS_AT_LEAST(0)); }
double MODEL(erfc)(double X) { HOST_VANISHING(erfc, IS_AT_LEAST(0)); }
float MODEL(erfcf)(float X) { HOST_VANISHING(erfcf, IS_AT_LEAST(0)); }
double MODEL(tgamma)(double X) { HOST_VANISHING(tgamma, 1); }
float MODEL(tgammaf)(float X) { HOST_VANISHING(tgammaf, 1); }

double MODEL(pow)(double X, double Y) {
  HOST_BINARY(pow, Y, ZeroIsUnderflow, IS_POWER);
}

float MODEL(powf)(float X, float Y) {
  HOST_BINARY(powf, Y, ZeroIsUnderflow, IS_POWER);
}

double MODEL(atan2)(double X, double Y) {
  HOST_BINARY(atan2, Y, ZeroIsUnderflow, IS_DIRECTION);
}

float MODEL(atan2f)(float X, float Y) {
  HOST_BINARY(atan2f, Y, ZeroIsUnderflow, IS_DIRECTION);
}

double MODEL(hypot)(double X, double Y) {
  HOST_BINARY(hypot, Y, ZeroIsExact, IS_LENGTH);
}

float MODEL(hypotf)(float X, float Y) {
  HOST_BINARY(hypotf, Y, ZeroIsExact, IS_LENGTH);
}

double MODEL(fmod)(double X, double Y) {
  HOST_BINARY(fmod, Y, ZeroIsExact, IS_MODULUS);
}

float MODEL(fmodf)(float X, float Y) {
  HOST_BINARY(fmodf, Y, ZeroIsExact, IS_MODULUS);
}

double MODEL(remainder)(double X, double Y) {
  HOST_BINARY(remainder, Y, ZeroIsExact, IS_REMAINDER);
}

float MODEL(remainderf)(float X, float Y) {
  HOST_BINARY(remainderf, Y, ZeroIsExact, IS_REMAINDER);
}

void MODEL(sincos)(double X, double *Sine, double *Cosine) {
  *Sine = sin(X);
  *Cosine = cos(X);
}

void MODEL(sincosf)(float X, float *Sine, float *Cosine) {
  *Sine = sinf(X);
  *Cosine = cosf(X);
}

/* The real one gives only some of the quotient's low bits. Its zero has the
   sign of X, which that of glibc's remainder lacks for some tiny divisors. */
#define WITH_QUOTIENT(Remainder)                                               \
  *Quotient = __hornbeam_unmodelled_math_integer();                            \
  __auto_type Result = Remainder(X, Y);                                        \
  if (READS_ERRNO && IS_NAN(Result))                                           \
    blurMathErrno();                                                           \
  return Result == 0 ? __builtin_elementwise_copysign(Result, X) : Result

double MODEL(remquo)(double X, double Y, int *Quotient) {
  WITH_QUOTIENT(remainder);
}

float MODEL(remquof)(float X, float Y, int *Quotient) {
  WITH_QUOTIENT(remainderf);
}

/* Those for which errno follows no simple rule. */
#define HOST_IRREGULAR(Name, Second)                                           \
  double __hornbeam_math_##Name(double, double);                               \
  __typeof__(X) R = __hornbeam_math_##Name(X, Second);                         \
  if (READS_ERRNO &&                                                           \
      (!IS_FINITE(R) || !IS_FINITE(X) || IS_TINY(R) || MAGNITUDE(X) > 1e15f))  \
    blurMathErrno();                                                           \
  return R

double MODEL(j0)(double X) { HOST_IRREGULAR(j0, 0); }
float MODEL(j0f)(float X) { HOST_IRREGULAR(j0f, 0); }
double MODEL(j1)(double X) { HOST_IRREGULAR(j1, 0); }
float MODEL(j1f)(float X) { HOST_IRREGULAR(j1f, 0); }
double MODEL(y0)(double X) { HOST_IRREGULAR(y0, 0); }
float MODEL(y0f)(float X) { HOST_IRREGULAR(y0f, 0); }
double MODEL(y1)(double X) { HOST_IRREGULAR(y1, 0); }
float MODEL(y1f)(float X) { HOST_IRREGULAR(y1f, 0); }

double MODEL(nextafter)(double X, double Y) { HOST_IRREGULAR(nextafter, Y); }
float MODEL(nextafterf)(float X, float Y) { HOST_IRREGULAR(nextafterf, Y); }

int MODEL(signgam);

double MODEL(lgamma)(double X) {
  signgam = X > 0 ? 1 : __hornbeam_unmodelled_math_integer();
  HOST_UNARY(lgamma, 1);
}

float MODEL(lgammaf)(float X) {
  signgam = X > 0 ? 1 : __hornbeam_unmodelled_math_integer();
  HOST_UNARY(lgammaf, 1);
}

/* Exponents. */

double __hornbeam_math_logb(double, double);
double __hornbeam_math_scalb(double, double);

double MODEL(logb)(double X) { return __hornbeam_math_logb(X, 0); }
float MODEL(logbf)(float X) { return __hornbeam_math_logb(X, 0); }

double MODEL(scalbln)(double X, long Exponent) {
  HOST_BINARY(scalb, Exponent, ZeroIsUnderflow, KEEPS_SIGN);
}

float MODEL(scalblnf)(float X, long Exponent) {
  HOST_BINARY(scalbf, Exponent, ZeroIsUnderflow, KEEPS_SIGN);
}

double MODEL(scalbn)(double X, int Exponent) { return scalbln(X, Exponent); }
float MODEL(scalbnf)(float X, int Exponent) { return scalblnf(X, Exponent); }

double MODEL(ldexp)(double X, int Exponent) { return scalbln(X, Exponent); }
float MODEL(ldexpf)(float X, int Exponent) { return scalblnf(X, Exponent); }

/* For a finite number other than zero. */
static int binaryExponent(double X) {
  if (__hornbeam_is_concrete())
    return (int)__hornbeam_math_logb(X, 0);
  int Exponent = __hornbeam_unmodelled_math_integer();
  __hornbeam_assume((Exponent >= -1074) & (Exponent <= 1023));
  return Exponent;
}

static int checkedExponent(double X) {
  if (IS_FINITE(X) & (X != 0))
    return binaryExponent(X);
  __hornbeam_errno = EDOM;
#if defined(__x86_64__) || defined(__i386__)
  return IS_INFINITE(X) ? __INT_MAX__ : -__INT_MAX__ - 1;
#else
  return X == 0 ? -__INT_MAX__ : __INT_MAX__;
#endif
}

int MODEL(ilogb)(double X) { return checkedExponent(X); }
int MODEL(ilogbf)(float X) { return checkedExponent(X); }

static double splitExponent(double X, int *Exponent) {
  if (!IS_FINITE(X) | (X == 0)) {
    *Exponent = X == 0 ? 0 : __hornbeam_typically(0);
    return X;
  }
  *Exponent = binaryExponent(X) + 1;
  double R = __hornbeam_math_scalb(X, -*Exponent);
  if (__hornbeam_is_concrete())
    return R;
  __hornbeam_assume((MAGNITUDE(R) >= 0.5) & (MAGNITUDE(R) < 1) & KEEPS_SIGN);
  return R;
}

double MODEL(frexp)(double X, int *Exponent) {
  return splitExponent(X, Exponent);
}

float MODEL(frexpf)(float X, int *Exponent) {
  return splitExponent(X, Exponent);
}

size_t strlen(const char *Text);

/* The text chooses the payload. */
static double taggedNaN(const char *Tag) {
  if (strlen(Tag) == 0)
    return __builtin_nan("");
  blurMathErrno();
  return __hornbeam_unmodelled_math_result();
}

double MODEL(nan)(const char *Tag) { return taggedNaN(Tag); }
float MODEL(nanf)(const char *Tag) { return taggedNaN(Tag); }
long double MODEL(nanl)(const char *Tag) { return taggedNaN(Tag); }
