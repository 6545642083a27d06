// RUN: verdicts.py %s -w
// NO-REPLAY: no harness can choose what uninitialised memory holds.
#include <assert.h>
#include <stdlib.h>
int input(void);

int main(void) {
  int x;
  if (input())
    x = 1;
  assert(x == 1); // violated

  for (int i = 0; i < 2; ++i) {
    int fresh;
    if (i == 0)
      fresh = 5;
    assert(fresh == 5); // violated
  }

  int *p = malloc(2 * sizeof *p);
  int first = p[1];
  assert(p[1] == first); // proved
  assert(first == 0);    // violated

  volatile int port = 0;
  assert(port == 0); // violated
}
