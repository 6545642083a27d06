/* Inputs, assumptions, assertions and contracts for Hornbeam.

     hornbeam_int(), hornbeam_uint(), ...   any value of that type
     hornbeam_assume(condition)             only these executions count
     hornbeam_assert(condition)             like assert, also under NDEBUG

   In an ordinary build, each input is 0, or comes from a --replay harness. A
   false assumption ends the program, and a false assertion aborts it.

     hornbeam_requires(condition)           first in a function: at each call
     hornbeam_ensures(condition)            there too: at each return
     hornbeam_invariant(condition)          in a loop: in each iteration
     hornbeam_contract(f, (int x)) { ... }  the first two, apart from f

   Their conditions can use:

     hornbeam_result(type)                  what the function returns
     hornbeam_old(expression)               its value at the function's entry
     hornbeam_valid(pointer, bytes)         those bytes are in one live object
     hornbeam_forall(k, from, to, test)     for each k with from <= k < to

   An ordinary build evaluates no contract. */

#ifndef HORNBEAM_H
#define HORNBEAM_H

#ifdef __HORNBEAM__

#include <hornbeam-assertion.h>

void __VERIFIER_assume(int);
#define hornbeam_assume(condition) __VERIFIER_assume(!!(condition))
#define hornbeam_assert(condition) __HORNBEAM_ASSERT(!!(condition), #condition)

/* These calls only mark where each part begins and ends. */
__attribute__((__nothrow__)) void __hornbeam_begin(const char *, const char *),
    __hornbeam_end(int), __hornbeam_begin_old(void), __hornbeam_end_old(void),
    __hornbeam_each(void *, ...), *__hornbeam_result(__SIZE_TYPE__, int);
__attribute__((__nothrow__)) int __hornbeam_all(void *, int),
    __hornbeam_valid(const volatile void *, __SIZE_TYPE__);

#define hornbeam_requires(condition)                                           \
  (__hornbeam_begin("requires", #condition), __hornbeam_end(!!(condition)))
#define hornbeam_ensures(condition)                                            \
  (__hornbeam_begin("ensures", #condition), __hornbeam_end(!!(condition)))
#define hornbeam_invariant(condition)                                          \
  (__hornbeam_begin("invariant", #condition), __hornbeam_end(!!(condition)))
#define hornbeam_contract(function, parameters)                                \
  static void __hornbeam_contract_##function parameters;                       \
  static void (*const __hornbeam_pair_##function[])(void) __attribute__((      \
      __used__)) = {(void (*)(void))(function),                                \
                    (void (*)(void))__hornbeam_contract_##function};           \
  static void __hornbeam_contract_##function parameters

#define hornbeam_result(type)                                                  \
  (*(__typeof__(type) *)__hornbeam_result(                                     \
      sizeof(type), __builtin_classify_type(*(__typeof__(type) *)0)))
#define hornbeam_old(expression)                                               \
  __extension__({                                                              \
    __typeof__(((void)0, (expression))) __hornbeam_old =                       \
        (__hornbeam_begin_old(), (expression));                                \
    __hornbeam_end_old();                                                      \
    __hornbeam_old;                                                            \
  })
#define hornbeam_valid(pointer, bytes) __hornbeam_valid(pointer, bytes)
#define hornbeam_forall(k, from, to, condition)                                \
  __extension__({                                                              \
    __typeof__((from) + (to)) __hornbeam_from = (from), __hornbeam_to = (to),  \
                              k;                                               \
    __hornbeam_each(&k, __hornbeam_from,                                       \
                    __hornbeam_from < __hornbeam_to ? __hornbeam_to            \
                                                    : __hornbeam_from);        \
    __hornbeam_all(&k,                                                         \
                   k < __hornbeam_from || k >= __hornbeam_to || (condition));  \
  })

#define HORNBEAM_DECLARE(type, name) type __VERIFIER_nondet_##name(void);
/* The first call tells a trace what to call the second. */
__attribute__((__nothrow__)) void __hornbeam_spelling(const char *);
#define HORNBEAM_INPUT(name)                                                   \
  (__hornbeam_spelling("hornbeam_" #name "()"), __VERIFIER_nondet_##name())
#define hornbeam_bool()                                                        \
  (__hornbeam_spelling("hornbeam_bool()"), __VERIFIER_nondet_int() != 0)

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

/* The compiler still checks the names and the types. */
#define hornbeam_requires(condition) ((void)(0 && (condition)))
#define hornbeam_ensures(condition) ((void)(0 && (condition)))
#define hornbeam_invariant(condition) ((void)(0 && (condition)))
#define hornbeam_contract(function, parameters)                                \
  static __inline__ __attribute__((                                            \
      __unused__)) void __hornbeam_contract_##function parameters
#define hornbeam_result(type) (*(__typeof__(type) *)0)
#define hornbeam_old(expression) (expression)
#define hornbeam_valid(pointer, bytes) (sizeof(pointer) + sizeof(bytes) > 0)
#define hornbeam_forall(k, from, to, condition) (sizeof((from) + (to)) > 0)

/* To the plugin, a volatile read is an input too. */
#define HORNBEAM_DECLARE(type, name)                                           \
  type __VERIFIER_nondet_##name(void) __attribute__((__weak__));               \
  static __inline__ type __hornbeam_##name(void) {                             \
    volatile type zero = 0;                                                    \
    return __VERIFIER_nondet_##name ? __VERIFIER_nondet_##name() : zero;       \
  }
#define HORNBEAM_INPUT(name) __hornbeam_##name()
#define hornbeam_bool() (__hornbeam_int() != 0)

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
