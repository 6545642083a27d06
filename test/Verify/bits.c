// RUN: verdicts.py %s
#include <assert.h>
unsigned input(void);
float sample(void);

int main(void) {
  unsigned a = input(), b = input();
  switch (input()) {
  case 0:
    assert((a & b) != 0x50 || (a | b) != 0x5f); // violated
    break;
  case 1:
    assert((a & b) + (a | b) == a + b); // proved
    assert(((a ^ b) ^ a) == b);         // proved
    break;
  case 2:
    if (a < 1000 && b < 1000)
      assert(a * b != 221 || a == 1 || b == 1); // violated
    break;
  case 3:
    assert((a >> (b & 31)) <= a);        // proved
    assert(__builtin_popcount(a) != 31); // violated
    break;
  case 4: {
    float f = sample();
    assert(!(f < f));      // proved
    assert(f + 1.0f != f); // violated
  }
  }
}
