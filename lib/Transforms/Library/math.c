/* math.h, as far as IEEE 754 fixes the result. Each builtin here becomes an
   intrinsic on every target; __builtin_sqrt and __builtin_fma would not. */

static void setErrnoIf(int Condition, int Number);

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

double MODEL(fma)(double X, double Y, double Z) {
  return __builtin_elementwise_fma(X, Y, Z);
}

float MODEL(fmaf)(float X, float Y, float Z) {
  return __builtin_elementwise_fma(X, Y, Z);
}

double MODEL(sqrt)(double X) {
  setErrnoIf(X < 0, EDOM);
  return __builtin_elementwise_sqrt(X);
}

float MODEL(sqrtf)(float X) {
  setErrnoIf(X < 0, EDOM);
  return __builtin_elementwise_sqrt(X);
}
