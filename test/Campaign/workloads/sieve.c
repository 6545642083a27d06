// Short loops over a large array of bytes.
#include <assert.h>

enum { LIMIT = 2000000 };
static char is_composite[LIMIT];

int main(void) {
  int primes = 0;
  for (int n = 2; n < LIMIT; ++n) {
    if (is_composite[n])
      continue;
    ++primes;
    for (int multiple = 2 * n; multiple < LIMIT; multiple += n)
      is_composite[multiple] = 1;
  }
  assert(primes == 148933);
}
