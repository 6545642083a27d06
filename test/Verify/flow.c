// RUN: verdicts.py %s
#include <assert.h>
#include <stdlib.h>
int input(void);
void __VERIFIER_assume(int);

static int started, depth;
__attribute__((constructor)) static void start(void) { started = 1; }
__attribute__((destructor)) static void finish(void) {
  assert(started == 1); // violated
}

static void contexts(int n) {
  assert(n > 0);  // proved
  assert(n != 2); // violated
  assert(n != 2); // proved
}

static int odd(int n);
static int even(int n) { return n == 0 ? 1 : odd(n - 1); }
static int odd(int n) { return n == 0 ? 0 : even(n - 1); }

static void descend(int n) {
  if (n > 0) {
    ++depth;
    descend(n - 1);
  }
}

static void irreducible(int n) {
  int a = 0, b = 0;
  if (input())
    goto middle;
top:
  ++a;
middle:
  ++b;
  if (b < n)
    goto top;
  assert(b - a <= 1); // proved
  assert(b == a);     // violated
}

static void neverCalled(void) {
  assert(depth == 99); // unreachable
}

int main(void) {
  assert(sizeof(char) == 1); // proved
  int n = input();
  __VERIFIER_assume(0 <= n && n < 1000);
  switch (input()) {
  case 0:
    contexts(1);
    contexts(n + 1);
    break;
  case 1:
    assert(even(n) <= 1); // proved
    assert(even(n));      // violated
    break;
  case 2:
    descend(n);
    assert(depth == n); // proved
    break;
  case 3:
    irreducible(n);
    break;
  case 4:
    started = 2;
    exit(0);
  default:
    if (n < 0)
      assert(n == 7); // unreachable
    abort();
  }
  return 0;
  assert(0); // unreachable
}
