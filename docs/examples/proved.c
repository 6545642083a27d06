#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 0 || n > 1000000)
    return 0;

  int sent = 0, queued = n;
  while (queued > 0) {
    int batch = queued < 8 ? queued : 8;
    queued -= batch;
    sent += batch;
  }

  assert(sent == n);
  return 0;
}
