/* CBMC's built-in names. With --harness=cbmc, it comes before each file. */

#ifndef HORNBEAM_CBMC_H
#define HORNBEAM_CBMC_H
#pragma GCC system_header

#include <hornbeam-assertion.h>

typedef __SIZE_TYPE__ __CPROVER_size_t;
typedef __PTRDIFF_TYPE__ __CPROVER_ssize_t;
typedef _Bool __CPROVER_bool;

void __CPROVER_assume(_Bool);
#define __CPROVER_assert(holds, text) __HORNBEAM_ASSERT((holds) ? 1 : 0, text)
#define __CPROVER_precondition __CPROVER_assert
#define __CPROVER_postcondition __CPROVER_assert
/* It is unreachable if no execution covers it. */
#define __CPROVER_cover(holds)                                                 \
  ((holds) ? __HORNBEAM_ASSERT(1, "cover " #holds) : (void)0)

_Bool __CPROVER_r_ok(const volatile void *, __CPROVER_size_t);
/* The size is that of the pointer's target, unless it is given. */
#define __HORNBEAM_FIRST_TWO(first, second, ...) first, second
#define __CPROVER_r_ok(...)                                                    \
  __CPROVER_r_ok(__HORNBEAM_FIRST_TWO(__VA_ARGS__, sizeof *(__VA_ARGS__), ))
#define __CPROVER_w_ok(...) __CPROVER_r_ok(__VA_ARGS__)
#define __CPROVER_rw_ok(...) __CPROVER_r_ok(__VA_ARGS__)

_Bool __CPROVER_same_object(const volatile void *, const volatile void *);
__CPROVER_size_t __CPROVER_POINTER_OBJECT(const volatile void *);
__CPROVER_size_t __CPROVER_POINTER_OFFSET(const volatile void *);
__CPROVER_size_t __CPROVER_OBJECT_SIZE(const volatile void *);
void __CPROVER_havoc_object(volatile void *);
void __CPROVER_havoc_slice(volatile void *, __CPROVER_size_t);

/* The operands are converted as they would be for the operator. */
#define __HORNBEAM_OVERFLOWS(test, a, b)                                       \
  __extension__({                                                              \
    __typeof__((a) + (b)) __result;                                            \
    (_Bool)                                                                    \
        test((__typeof__(__result))(a), (__typeof__(__result))(b), &__result); \
  })
#define __CPROVER_overflow_plus(a, b)                                          \
  __HORNBEAM_OVERFLOWS(__builtin_add_overflow, a, b)
#define __CPROVER_overflow_minus(a, b)                                         \
  __HORNBEAM_OVERFLOWS(__builtin_sub_overflow, a, b)
#define __CPROVER_overflow_mult(a, b)                                          \
  __HORNBEAM_OVERFLOWS(__builtin_mul_overflow, a, b)
#define __CPROVER_overflow_unary_minus(a) __CPROVER_overflow_minus(0, a)
#define __CPROVER_overflow_shl(a, b)                                           \
  __extension__({                                                              \
    __typeof__(+(a)) __value = (a);                                            \
    __typeof__(+(b)) __count = (b);                                            \
    enum { __width = 8 * sizeof __value, __sign = (__typeof__(+(a)))-1 < 0 };  \
    __count > 0 && __value != 0 &&                                             \
        (__count >= __width ||                                                 \
         (__value < 0 ? ~__value : __value) >> (__width - __sign - __count));  \
  })

unsigned long long nondet_quantified_value(void);

#endif
