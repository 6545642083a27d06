// RUN: verdicts.py %s
#include <assert.h>
#include <setjmp.h>

static jmp_buf again;
static int jumped;

int main(void) {
  if (setjmp(again)) {
    assert(!jumped); // violated
    return 0;
  }
  jumped = 1;
  longjmp(again, 1);
}
