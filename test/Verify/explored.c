// With a solver that answers nothing, only execution gives verdicts. It
// proves nothing while a path has not ended, and its violations replay.
// RUN: verdicts.py %s --provers=execute,horn --solver=true
// RUN: not %hornbeam --provers=execute,horn --solver=true %s | FileCheck %s
#include <assert.h>
int input(void);

struct stream {
  int *owner;
  int state;
};
int advance(struct stream *);

int main(void) {
  int key = input();
  assert(key % 4 != 3 || key % 2 != 0); // unknown
  if (key + 77 == 123456789)
    // CHECK: note: with key = 123456712
    assert(input() != -41); // violated

  // Only an overflow would make this fail.
  assert(key + 100 > key); // unknown

  int owner = 3;
  struct stream s = {&owner, 0};
  switch (advance(&s)) {
  case 4242:
    // CHECK: = 4242 (returned by 'advance', which has no body)
    assert(*s.owner + s.state != 1000); // violated
  }
  while (input())
    ;
}
