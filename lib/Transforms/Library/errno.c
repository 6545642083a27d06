/* errno.h. The numbers are those of Linux. */

#define ENOMEM 12
#define EINVAL 22
#define EDOM 33
#define ERANGE 34
#define EOVERFLOW 75

/* Not static, since a function without a model may change it too. */
_Thread_local int __hornbeam_errno;

int *MODEL(__errno_location)(void) { return &__hornbeam_errno; }

/* Condition is 0 or 1. It often comes from an input, so there is no branch. */
static void setErrnoIf(int Condition, int Number) {
  __hornbeam_errno ^= (__hornbeam_errno ^ Number) & (0U - Condition);
}
