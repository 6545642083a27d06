// Whether one object follows another in memory is not specified.
// RUN: verdicts.py %s
#include <assert.h>
int input(void);
int first[2], second[2];

int main(void) {
  int *last = first + 1, *end = first + 2, *start = second;
  assert(last != start);    // proved
  assert(end != start + 1); // proved
  assert(end != 0);         // proved
  if (input())
    assert(end != start); // unknown
  int *either = input() ? first : second;
  if (either == first)
    assert(either + 2 == end); // proved
  else
    assert(either + 1 != end); // proved
}
