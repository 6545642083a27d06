// RUN: verdicts.py %s
#include <assert.h>

int main(void) {
  int from[100000], to[100000];
  for (int i = 0; i < 100000; ++i)
    to[i] = from[i];
  for (int i = 0; i < 100000; ++i)
    assert(to[i] == from[i]); // proved
}
