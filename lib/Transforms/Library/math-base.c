/* math.h, as far as IEEE 754 fixes the result. Each builtin here becomes an
   intrinsic on every target; __builtin_sqrt and __builtin_fma would not. */

static void setErrnoIf(int Condition, int Number);
extern _Thread_local int __hornbeam_errno;
long long __hornbeam_unmodelled_rounded_integer(void);

/* These have no branch, since the argument often comes from an input. */
#define IS_NAN(X) ((X) != (X))
#define MAGNITUDE(X) __builtin_elementwise_abs(X)
#define IS_FINITE(X) (MAGNITUDE(X) < __builtin_inff())
#define IS_INFINITE(X) (MAGNITUDE(X) == __builtin_inff())
#define LEAST_NORMAL(X)                                                        \
  _Generic(X,                                                                  \
      float: __FLT_MIN__,                                                      \
      double: __DBL_MIN__,                                                     \
      long double: __LDBL_MIN__)
#define IS_TINY(X) (MAGNITUDE(X) < LEAST_NORMAL(X))
#define READS_ERRNO __hornbeam_uses("__errno_location")

double MODEL(fabs)(double X) { return __builtin_fabs(X); }
float MODEL(fabsf)(float X) { return __builtin_fabsf(X); }
double MODEL(floor)(double X) { return __builtin_floor(X); }
float MODEL(floorf)(float X) { return __builtin_floorf(X); }
double MODEL(ceil)(double X) { return __builtin_ceil(X); }
float MODEL(ceilf)(float X) { return __builtin_ceilf(X); }
double MODEL(trunc)(double X) { return __builtin_trunc(X); }
float MODEL(truncf)(float X) { return __builtin_truncf(X); }
double MODEL(round)(double X) { return __builtin_round(X); }
float MODEL(roundf)(float X) { return __builtin_roundf(X); }
double MODEL(rint)(double X) { return __builtin_rint(X); }
float MODEL(rintf)(float X) { return __builtin_rintf(X); }
double MODEL(nearbyint)(double X) { return __builtin_nearbyint(X); }
float MODEL(nearbyintf)(float X) { return __builtin_nearbyintf(X); }

double MODEL(copysign)(double X, double Sign) {
  return __builtin_copysign(X, Sign);
}

float MODEL(copysignf)(float X, float Sign) {
  return __builtin_copysignf(X, Sign);
}

/* glibc leaves errno alone here, although C would let it report an error. */
#define FUSED                                                                  \
  __auto_type Result = __builtin_elementwise_fma(X, Y, Z);                     \
  if (READS_ERRNO && (!IS_FINITE(Result) || IS_TINY(Result)))                  \
    __hornbeam_errno = __hornbeam_typically(__hornbeam_errno);                 \
  return Result

double MODEL(fma)(double X, double Y, double Z) { FUSED; }

float MODEL(fmaf)(float X, float Y, float Z) { FUSED; }

double MODEL(sqrt)(double X) {
  setErrnoIf(X < 0, EDOM);
  return __builtin_elementwise_sqrt(X);
}

float MODEL(sqrtf)(float X) {
  setErrnoIf(X < 0, EDOM);
  return __builtin_elementwise_sqrt(X);
}

long double MODEL(fabsl)(long double X) { return __builtin_fabsl(X); }
long double MODEL(floorl)(long double X) { return __builtin_floorl(X); }
long double MODEL(ceill)(long double X) { return __builtin_ceill(X); }
long double MODEL(truncl)(long double X) { return __builtin_truncl(X); }
long double MODEL(roundl)(long double X) { return __builtin_roundl(X); }
long double MODEL(rintl)(long double X) { return __builtin_rintl(X); }
long double MODEL(nearbyintl)(long double X) { return __builtin_nearbyintl(X); }

long double MODEL(copysignl)(long double X, long double Sign) {
  return __builtin_copysignl(X, Sign);
}

double MODEL(roundeven)(double X) { return __builtin_elementwise_roundeven(X); }
float MODEL(roundevenf)(float X) { return __builtin_elementwise_roundeven(X); }
long double MODEL(roundevenl)(long double X) {
  return __builtin_elementwise_roundeven(X);
}

double MODEL(fmax)(double X, double Y) {
  return __builtin_elementwise_max(X, Y);
}

float MODEL(fmaxf)(float X, float Y) { return __builtin_elementwise_max(X, Y); }

long double MODEL(fmaxl)(long double X, long double Y) {
  return __builtin_elementwise_max(X, Y);
}

double MODEL(fmin)(double X, double Y) {
  return __builtin_elementwise_min(X, Y);
}

float MODEL(fminf)(float X, float Y) { return __builtin_elementwise_min(X, Y); }

long double MODEL(fminl)(long double X, long double Y) {
  return __builtin_elementwise_min(X, Y);
}

#define POSITIVE_DIFFERENCE                                                    \
  __auto_type Result = X <= Y ? 0 : X - Y;                                     \
  setErrnoIf(IS_INFINITE(Result) & IS_FINITE(X) & IS_FINITE(Y), ERANGE);       \
  return Result

double MODEL(fdim)(double X, double Y) { POSITIVE_DIFFERENCE; }
float MODEL(fdimf)(float X, float Y) { POSITIVE_DIFFERENCE; }
long double MODEL(fdiml)(long double X, long double Y) { POSITIVE_DIFFERENCE; }

#define SPLIT_AT_POINT                                                         \
  *Whole = __builtin_elementwise_trunc(X);                                     \
  return __builtin_elementwise_copysign(IS_INFINITE(X) ? 0 : X - *Whole, X)

double MODEL(modf)(double X, double *Whole) { SPLIT_AT_POINT; }
float MODEL(modff)(float X, float *Whole) { SPLIT_AT_POINT; }
long double MODEL(modfl)(long double X, long double *Whole) { SPLIT_AT_POINT; }

/* A result that does not fit is unspecified, but not undefined. */
#define TO_INTEGER(Type, Rounding)                                             \
  __auto_type Whole = __builtin_elementwise_##Rounding(X);                     \
  if (MAGNITUDE(Whole) < (float)(1ULL << (8 * sizeof(Type) - 1)))              \
    return (Type)Whole;                                                        \
  __hornbeam_errno = __hornbeam_typically(__hornbeam_errno);                   \
  return __hornbeam_unmodelled_rounded_integer()

long MODEL(lround)(double X) { TO_INTEGER(long, round); }
long MODEL(lroundf)(float X) { TO_INTEGER(long, round); }
long MODEL(lroundl)(long double X) { TO_INTEGER(long, round); }

long long MODEL(llround)(double X) { TO_INTEGER(long long, round); }
long long MODEL(llroundf)(float X) { TO_INTEGER(long long, round); }
long long MODEL(llroundl)(long double X) { TO_INTEGER(long long, round); }

long MODEL(lrint)(double X) { TO_INTEGER(long, rint); }
long MODEL(lrintf)(float X) { TO_INTEGER(long, rint); }
long MODEL(lrintl)(long double X) { TO_INTEGER(long, rint); }

long long MODEL(llrint)(double X) { TO_INTEGER(long long, rint); }
long long MODEL(llrintf)(float X) { TO_INTEGER(long long, rint); }
long long MODEL(llrintl)(long double X) { TO_INTEGER(long long, rint); }

/* What glibc's macros call, when they use no builtin. */
#define SIGN_IF_INFINITE ((X == __builtin_inff()) - (X == -__builtin_inff()))
#define FLOAT_CLASS                                                            \
  (IS_NAN(X) ? 0 : IS_INFINITE(X) ? 1 : X == 0 ? 2 : IS_TINY(X) ? 3 : 4)

int MODEL(__fpclassify)(double X) { return FLOAT_CLASS; }
int MODEL(__fpclassifyf)(float X) { return FLOAT_CLASS; }
int MODEL(__fpclassifyl)(long double X) { return FLOAT_CLASS; }

int MODEL(__isinf)(double X) { return SIGN_IF_INFINITE; }
int MODEL(__isinff)(float X) { return SIGN_IF_INFINITE; }
int MODEL(__isinfl)(long double X) { return SIGN_IF_INFINITE; }

int MODEL(isinf)(double X) { return SIGN_IF_INFINITE; }
int MODEL(isinff)(float X) { return SIGN_IF_INFINITE; }
int MODEL(isinfl)(long double X) { return SIGN_IF_INFINITE; }

int MODEL(__finite)(double X) { return IS_FINITE(X); }
int MODEL(__finitef)(float X) { return IS_FINITE(X); }
int MODEL(__finitel)(long double X) { return IS_FINITE(X); }

int MODEL(finite)(double X) { return IS_FINITE(X); }
int MODEL(finitef)(float X) { return IS_FINITE(X); }
int MODEL(finitel)(long double X) { return IS_FINITE(X); }
