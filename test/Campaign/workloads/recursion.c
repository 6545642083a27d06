// Calls that do little else, so the cost of a stack frame shows.
#include <assert.h>

static int fibonacci(int n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

int main(void) { assert(fibonacci(31) == 1346269); }
