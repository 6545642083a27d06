/* math.h: the functions of which only the effects are known. Most are for long
   double, whose format on the host need not be the target's. */

long double __hornbeam_unmodelled_long_double_result(void);

static long double anyLongDouble(void) {
  blurMathErrno();
  return __hornbeam_unmodelled_long_double_result();
}

#define ANY_RESULT return anyLongDouble()

long double MODEL(acosl)(long double X) { ANY_RESULT; }
long double MODEL(acoshl)(long double X) { ANY_RESULT; }
long double MODEL(asinl)(long double X) { ANY_RESULT; }
long double MODEL(asinhl)(long double X) { ANY_RESULT; }
long double MODEL(atanl)(long double X) { ANY_RESULT; }
long double MODEL(atanhl)(long double X) { ANY_RESULT; }
long double MODEL(cbrtl)(long double X) { ANY_RESULT; }
long double MODEL(cosl)(long double X) { ANY_RESULT; }
long double MODEL(coshl)(long double X) { ANY_RESULT; }
long double MODEL(erfl)(long double X) { ANY_RESULT; }
long double MODEL(erfcl)(long double X) { ANY_RESULT; }
long double MODEL(expl)(long double X) { ANY_RESULT; }
long double MODEL(exp10l)(long double X) { ANY_RESULT; }
long double MODEL(exp2l)(long double X) { ANY_RESULT; }
long double MODEL(expm1l)(long double X) { ANY_RESULT; }
long double MODEL(logl)(long double X) { ANY_RESULT; }
long double MODEL(log10l)(long double X) { ANY_RESULT; }
long double MODEL(log1pl)(long double X) { ANY_RESULT; }
long double MODEL(log2l)(long double X) { ANY_RESULT; }
long double MODEL(logbl)(long double X) { ANY_RESULT; }
long double MODEL(sinl)(long double X) { ANY_RESULT; }
long double MODEL(sinhl)(long double X) { ANY_RESULT; }
long double MODEL(sqrtl)(long double X) { ANY_RESULT; }
long double MODEL(tanl)(long double X) { ANY_RESULT; }
long double MODEL(tanhl)(long double X) { ANY_RESULT; }
long double MODEL(tgammal)(long double X) { ANY_RESULT; }
long double MODEL(atan2l)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(fmodl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(hypotl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(nextafterl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(nexttowardl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(powl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(remainderl)(long double X, long double Y) { ANY_RESULT; }
long double MODEL(ldexpl)(long double X, int Exponent) { ANY_RESULT; }
long double MODEL(scalbnl)(long double X, int Exponent) { ANY_RESULT; }
long double MODEL(scalblnl)(long double X, long Exponent) { ANY_RESULT; }

double MODEL(nexttoward)(double X, long double Y) { ANY_RESULT; }
float MODEL(nexttowardf)(float X, long double Y) { ANY_RESULT; }
double MODEL(jn)(int Order, double X) { ANY_RESULT; }
float MODEL(jnf)(int Order, float X) { ANY_RESULT; }
double MODEL(yn)(int Order, double X) { ANY_RESULT; }
float MODEL(ynf)(int Order, float X) { ANY_RESULT; }

long double MODEL(fmal)(long double X, long double Y, long double Z) {
  ANY_RESULT;
}

long double MODEL(lgammal)(long double X) {
  signgam = __hornbeam_unmodelled_math_integer();
  ANY_RESULT;
}

long double MODEL(frexpl)(long double X, int *Exponent) {
  *Exponent = __hornbeam_unmodelled_math_integer();
  return __hornbeam_unmodelled_long_double_result();
}

long double MODEL(remquol)(long double X, long double Y, int *Quotient) {
  *Quotient = __hornbeam_unmodelled_math_integer();
  ANY_RESULT;
}

int MODEL(ilogbl)(long double X) {
  blurMathErrno();
  return __hornbeam_unmodelled_math_integer();
}
