#include <assert.h>
int main(void) {
  int x = 0;
  __asm__ volatile("/* anything */" : "+r"(x));
  assert(x == 0);
}
