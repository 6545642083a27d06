/* Division, complex numbers, random numbers and the compiler's helpers. */

#include "compare.h"
#include <complex.h>
#include <inttypes.h>
#include <math.h>

#ifdef __SIZEOF_INT128__
typedef __int128_t Wide;
typedef __uint128_t UnsignedWide;
Wide __divti3(Wide, Wide), __modti3(Wide, Wide), __multi3(Wide, Wide);
UnsignedWide __udivti3(UnsignedWide, UnsignedWide),
    __umodti3(UnsignedWide, UnsignedWide);
#else
long long __divdi3(long long, long long), __moddi3(long long, long long);
uint64_t __udivdi3(uint64_t, uint64_t), __umoddi3(uint64_t, uint64_t);
#endif
int __popcountdi2(uint64_t), __paritydi2(uint64_t), __clzdi2(uint64_t),
    __ctzdi2(uint64_t), model___popcountsi2(unsigned);
long __fdelt_chk(long);
double complex __divdc3(double, double, double, double),
    __muldc3(double, double, double, double);
float complex __divsc3(float, float, float, float),
    __mulsc3(float, float, float, float);

static long long randomInteger(void) {
  return (long long)randomBits() >> below(64);
}

#define SAME_DIVISION(Type, Name)                                              \
  if ((Type)Y != 0 && (Type)Y != -1)                                           \
  CHECK(M(Name, X, Y).quot == Name(X, Y).quot &&                               \
        M(Name, X, Y).rem == Name(X, Y).rem)

static void integers(void) {
  long long X = randomInteger(), Y = randomInteger();
  SAME_DIVISION(int, div);
  SAME_DIVISION(long, ldiv);
  SAME_DIVISION(long long, lldiv);
  SAME_DIVISION(intmax_t, imaxdiv);
  SAME(__popcountdi2, X), SAME(__paritydi2, X), SAME(__fdelt_chk, X & 1023);
  /* libgcc has it only where a word has 32 bits. */
  CHECK(model___popcountsi2(X) == __popcountdi2((unsigned)X));
  if (Y == 0)
    return;
  SAME(__clzdi2, Y), SAME(__ctzdi2, Y);
#ifdef __SIZEOF_INT128__
  Wide Product = (Wide)X * randomInteger();
  SAME(__divti3, Product, Y), SAME(__modti3, Product, Y);
  SAME(__udivti3, Product, Y), SAME(__umodti3, Product, Y);
  SAME(__multi3, Product, Y);
#else
  SAME(__divdi3, X, Y), SAME(__moddi3, X, Y);
  SAME(__udivdi3, X, Y), SAME(__umoddi3, X, Y);
#endif
}

static double randomPart(void) {
  static const double Edges[] = {-0.0, 0.1, 1e30, 4096, INFINITY, NAN};
  return below(8) ? ldexp((int)below(17) - 8, (int)below(9) - 4) : PICK(Edges);
}

static int isSame(long double A, long double B) {
  return isnan(A) ? isnan(B) : A == B && !signbit(A) == !signbit(B);
}

static int ExactQuotients;

#define ALLOWS_PART(Part, Name, ...)                                           \
  do {                                                                         \
    FloatGuess = Part Name(__VA_ARGS__);                                       \
    CHECK(isSame(FloatGuess, Part M(Name, __VA_ARGS__)));                      \
  } while (0)
#define ALLOWS_COMPLEX(Name, ...)                                              \
  ALLOWS_PART(__real__, Name, __VA_ARGS__);                                    \
  ALLOWS_PART(__imag__, Name, __VA_ARGS__)
/* A store drops the extra digits of an x87 register. */
#define SAME_REAL(Name, Z)                                                     \
  ({                                                                           \
    volatile __auto_type Host = Name(Z);                                       \
    CHECK(isSame(M(Name, Z), Host));                                           \
  })

static void complexNumbers(void) {
  double A = randomPart(), B = randomPart(), C = randomPart(), D = randomPart();
  static char Text[120];
  sprintf(Text, "%a %a %a %a", A, B, C, D);
  Case = Text;
  ALLOWS_COMPLEX(__muldc3, A, B, C, D);
  ALLOWS_COMPLEX(__mulsc3, A, B, C, D);
  ALLOWS_COMPLEX(__divsc3, A, B, C, D);
  UnmodelledValues = 0;
  ALLOWS_COMPLEX(__divdc3, A, B, C, D);
  ExactQuotients += UnmodelledValues == 0;
  double complex Z = __builtin_complex(A, B);
  ALLOWS_COMPLEX(conj, Z);
  ALLOWS_COMPLEX(conjf, Z);
  ALLOWS_COMPLEX(conjl, Z);
  SAME_REAL(creal, Z), SAME_REAL(crealf, Z), SAME_REAL(creall, Z);
  SAME_REAL(cimag, Z), SAME_REAL(cimagf, Z), SAME_REAL(cimagl, Z);
  SAME_REAL(cabs, Z), SAME_REAL(cabsf, Z);
  SAME_REAL(carg, Z), SAME_REAL(cargf, Z);
}

/* The host's number is the input, or else the guess. */
#define ALLOWS_DRAW(Name, ...)                                                 \
  do {                                                                         \
    long Host = Name(__VA_ARGS__);                                             \
    SUPPLY(Host);                                                              \
    CHECK(GUESSING(Host, M(Name, __VA_ARGS__)) == Host && !IsExcluded);        \
  } while (0)

static void randomNumbers(void) {
  unsigned Seed = randomBits();
  Case = "random numbers";
  ALLOWS_DRAW(rand);
  ALLOWS_DRAW(random);
  ALLOWS_DRAW(rand_r, &Seed);
  ALLOWS_DRAW(lrand48);
  ALLOWS_DRAW(mrand48);
  FloatGuess = drand48();
  CHECK(M(drand48) == FloatGuess);
  if (below(100) == 0) {
    srand(Seed), M(srand, Seed);
    srandom(Seed), M(srandom, Seed);
    srand48(Seed), M(srand48, Seed);
  }
}

int main(void) {
  for (int Round = 0; Round < 20000; ++Round) {
    integers();
    complexNumbers();
    randomNumbers();
  }
  CHECK(ExactQuotients > 1000);
  CHECK(M(__errno_location) == &__hornbeam_errno);
}
