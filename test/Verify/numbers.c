// RUN: each-prover.sh %s
#include <assert.h>
#include <stdlib.h>

int main(void) {
  char *end;
  assert(strtol(" -17z", &end, 10) == -17 && *end == 'z'); // proved
  assert(strtol("+", &end, 10) == 0 && *end == '+');       // proved
  assert(strtoul("0xF", NULL, 16) == 15);                  // proved
  assert(strtol("010", NULL, 0) == 10);                    // violated
}
