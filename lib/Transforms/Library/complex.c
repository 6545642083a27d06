/* What clang calls for * and / on complex numbers. They touch no memory, but no
   result is certain: libgcc and compiler-rt round a quotient differently, and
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

_Complex double MODEL(__muldc3)(double A, double B, double C, double D) {
  return anyComplexDouble();
}

_Complex double MODEL(__divdc3)(double A, double B, double C, double D) {
  return anyComplexDouble();
}

_Complex float MODEL(__mulsc3)(float A, float B, float C, float D) {
  return anyComplexFloat();
}

_Complex float MODEL(__divsc3)(float A, float B, float C, float D) {
  return anyComplexFloat();
}
