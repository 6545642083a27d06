/* complex.h, and what clang calls for * and / on complex numbers. Few of those
   results are certain: libgcc and compiler-rt round a quotient differently, and
   clang asks for a product only after its own has come out as NaN. */

double __hornbeam_unmodelled_complex_double(void);
float __hornbeam_unmodelled_complex_float(void);

static _Complex double anyComplexDouble(void) {
  return __builtin_complex(__hornbeam_unmodelled_complex_double(),
                           __hornbeam_unmodelled_complex_double());
}

static _Complex float anyComplexFloat(void) {
  return __builtin_complex(__hornbeam_unmodelled_complex_float(),
                           __hornbeam_unmodelled_complex_float());
}

/* Whether it is a multiple of 1/Limit, and no larger than Limit. */
static int hasFewBits(double X, double Limit) {
  return __builtin_fabs(X) <= Limit && __builtin_trunc(X * Limit) == X * Limit;
}

/* Whether the last division is the only step that rounds, both in Smith's
   method and in the textbook's. They then agree, except on the sign of zero.
   Limit to the fourth power must leave a bit to spare in the significand. */
static int dividesAlike(double A, double B, double C, double D, double Limit) {
  int IsFlat = __builtin_fabs(C) >= __builtin_fabs(D);
  double Larger = IsFlat ? C : D, Smaller = IsFlat ? D : C;
  return hasFewBits(A, Limit) && hasFewBits(B, Limit) && hasFewBits(C, Limit) &&
         hasFewBits(D, Limit) && Larger != 0 &&
         hasFewBits(Smaller / Larger, Limit);
}

static double withEitherZero(double X) {
  return X != 0 ? X
                : __builtin_copysign(0, __hornbeam_unmodelled_complex_double());
}

#define COMPLEX_QUOTIENT(Type, Limit)                                          \
  if (__hornbeam_is_concrete())                                                \
    if (dividesAlike(A, B, C, D, Limit))                                       \
  return __builtin_complex(                                                    \
      (Type)withEitherZero((A * C + B * D) / (C * C + D * D)),                 \
      (Type)withEitherZero((B * C - A * D) / (C * C + D * D)))

_Complex double MODEL(__muldc3)(double A, double B, double C, double D) {
  return anyComplexDouble();
}

_Complex double MODEL(__divdc3)(double A, double B, double C, double D) {
  COMPLEX_QUOTIENT(double, 4096);
  return anyComplexDouble();
}

_Complex float MODEL(__mulsc3)(float A, float B, float C, float D) {
  return anyComplexFloat();
}

_Complex float MODEL(__divsc3)(float A, float B, float C, float D) {
  COMPLEX_QUOTIENT(float, 32);
  return anyComplexFloat();
}

double MODEL(creal)(_Complex double Z) { return __real__ Z; }
float MODEL(crealf)(_Complex float Z) { return __real__ Z; }
long double MODEL(creall)(_Complex long double Z) { return __real__ Z; }

double MODEL(cimag)(_Complex double Z) { return __imag__ Z; }
float MODEL(cimagf)(_Complex float Z) { return __imag__ Z; }
long double MODEL(cimagl)(_Complex long double Z) { return __imag__ Z; }

_Complex double MODEL(conj)(_Complex double Z) { return ~Z; }
_Complex float MODEL(conjf)(_Complex float Z) { return ~Z; }
_Complex long double MODEL(conjl)(_Complex long double Z) { return ~Z; }

double hypot(double X, double Y), atan2(double Y, double X);
float hypotf(float X, float Y), atan2f(float Y, float X);

double MODEL(cabs)(_Complex double Z) { return hypot(__real__ Z, __imag__ Z); }
float MODEL(cabsf)(_Complex float Z) { return hypotf(__real__ Z, __imag__ Z); }

double MODEL(carg)(_Complex double Z) { return atan2(__imag__ Z, __real__ Z); }
float MODEL(cargf)(_Complex float Z) { return atan2f(__imag__ Z, __real__ Z); }
