#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 0 || n > 1000000)
    return 0;

  int total = 0;
  for (int i = 0; i < n; i++)
    total += 3;

  assert(total >= 0);
  assert(total < 3000000);
  return 0;
}
