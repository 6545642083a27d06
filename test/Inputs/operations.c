// With PRINT, writes the value of each expression at each pair of operands.
// Without, asserts those values.
#include <assert.h>
#include <stdio.h>

typedef unsigned long long Wide;

void __VERIFIER_assume(int);

#define ADD_OVERFLOWS(T) ({ T r; __builtin_add_overflow(a, b, &r) * 3 + (Wide)r; })
#define MUL_OVERFLOWS(T) ({ T r; __builtin_mul_overflow(a, (T)-7, &r) * 3 + (Wide)r; })
#define EXPRESSIONS(X, T)                                                      \
  X(T, (T)((Wide)a + b) - (Wide)(T)((Wide)a - b))                              \
  X(T, (T)((Wide)a * 1000003))                                                 \
  X(T, (Wide)(a / 7) + a % 7 + a / (T)-8 + a % 16)                             \
  X(T, (a < b) + 2 * (a <= b) + 4 * (a == b) + 8 * (a > 5))                    \
  X(T, (Wide)(a & 0x3c) + (a | 0x71) + (a ^ -86) + (a & ~7) + ~a)              \
  X(T, ((Wide)a << 5) + (a >> 3) + (a >> (b & 7)))                             \
  X(T, (Wide)(signed char)a + (unsigned short)a + (int)a + (_Bool)a)           \
  X(T, ADD_OVERFLOWS(T) + MUL_OVERFLOWS(T))                                    \
  X(T, (Wide)__builtin_bswap16(a) + __builtin_clz((unsigned)a | 1))            \
  X(T, __builtin_rotateleft8(a, 3) + __builtin_popcount(a & 0x1f))

#ifdef PRINT
#define SHOW(T, E)                                                             \
  printf("if (pick()) { " #T " input%d(void), a = input%d(), b = input%d();\n" \
         "  __VERIFIER_assume(0", __LINE__, __LINE__, __LINE__);                                             \
  FOR_PAIRS(T, printf(" || (a == (" #T ")%lluULL && b == (" #T ")%lluULL)",    \
                      (Wide)a, (Wide)b))                                       \
  printf(");\n  Wide r = %s;\n  assert(0", #E);                                \
  FOR_PAIRS(T, printf(" || (a == (" #T ")%lluULL && r == %lluULL)", (Wide)a,   \
                      (Wide)(E)))                                              \
  printf(");\n  return 0; }\n");
#define FOR_PAIRS(T, Do)                                                       \
  for (int i = 0; i < 5; ++i) {                                                \
    Wide top = 1ULL << (8 * sizeof(T) - 1);                                    \
    Wide values[] = {0, -1, top, top - 1, 93, 1};                              \
    T a = values[i], b = values[i + 1];                                        \
    Do;                                                                        \
  }
#define ALL(T) EXPRESSIONS(SHOW, T)

int main(void) {
  ALL(signed char);
  ALL(unsigned short);
  ALL(int);
  ALL(unsigned);
  ALL(long long);
}
#else

int choice(void);
#define pick() (chosen == __LINE__)

int main(void) {
  int chosen = choice();
#include "expected.h"
}
#endif
