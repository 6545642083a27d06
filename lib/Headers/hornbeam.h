/* Inputs, assumptions and assertions for Hornbeam.

     hornbeam_int(), hornbeam_uint(), ...   any value of that type
     hornbeam_assume(condition)             only these executions count
     hornbeam_assert(condition)             like assert, also under NDEBUG

   In an ordinary build, each input is 0, or comes from a --replay harness. A
   false assumption ends the program, and a false assertion aborts it. */

#ifndef HORNBEAM_H
#define HORNBEAM_H

#ifdef __HORNBEAM__

#include <hornbeam-assertion.h>

void __VERIFIER_assume(int);
#define hornbeam_assume(condition) __VERIFIER_assume(!!(condition))
#define hornbeam_assert(condition) __HORNBEAM_ASSERT(!!(condition), #condition)

#define HORNBEAM_DECLARE(type, name) type __VERIFIER_nondet_##name(void);
/* The first call tells a trace what to call the second. */
__attribute__((__nothrow__)) void __hornbeam_spelling(const char *);
#define HORNBEAM_INPUT(name)                                                   \
  (__hornbeam_spelling("hornbeam_" #name "()"), __VERIFIER_nondet_##name())

#else

#include <stdio.h>
#include <stdlib.h>

/* The plugin sees this branch, and knows a failure by the function's name. */
static __inline__ void __hornbeam_fail(const char *condition, const char *file,
                                       int line) {
  fprintf(stderr, "%s:%d: Assertion `%s' failed.\n", file, line, condition);
  abort();
}

#define hornbeam_assume(condition) ((condition) ? (void)0 : exit(0))
#define hornbeam_assert(condition)                                             \
  ((condition) ? (void)0 : __hornbeam_fail(#condition, __FILE__, __LINE__))

/* To the plugin, a volatile read is an input too. */
#define HORNBEAM_DECLARE(type, name)                                           \
  type __VERIFIER_nondet_##name(void) __attribute__((__weak__));               \
  static __inline__ type __hornbeam_##name(void) {                             \
    volatile type zero = 0;                                                    \
    return __VERIFIER_nondet_##name ? __VERIFIER_nondet_##name() : zero;       \
  }
#define HORNBEAM_INPUT(name) __hornbeam_##name()

#endif

HORNBEAM_DECLARE(char, char)
HORNBEAM_DECLARE(unsigned char, uchar)
HORNBEAM_DECLARE(short, short)
HORNBEAM_DECLARE(unsigned short, ushort)
HORNBEAM_DECLARE(int, int)
HORNBEAM_DECLARE(unsigned, uint)
HORNBEAM_DECLARE(long, long)
HORNBEAM_DECLARE(unsigned long, ulong)
HORNBEAM_DECLARE(float, float)
HORNBEAM_DECLARE(double, double)

#define hornbeam_bool() (hornbeam_int() != 0)
#define hornbeam_char() HORNBEAM_INPUT(char)
#define hornbeam_uchar() HORNBEAM_INPUT(uchar)
#define hornbeam_short() HORNBEAM_INPUT(short)
#define hornbeam_ushort() HORNBEAM_INPUT(ushort)
#define hornbeam_int() HORNBEAM_INPUT(int)
#define hornbeam_uint() HORNBEAM_INPUT(uint)
#define hornbeam_long() HORNBEAM_INPUT(long)
#define hornbeam_ulong() HORNBEAM_INPUT(ulong)
#define hornbeam_float() HORNBEAM_INPUT(float)
#define hornbeam_double() HORNBEAM_INPUT(double)

#endif
