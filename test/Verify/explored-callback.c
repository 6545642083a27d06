// An execution in which no callback runs is no violation, but gives a reason.
// RUN: exits.sh 3 %hornbeam --solver=true %s | FileCheck %s
// CHECK: it fails if no function without a body calls 'finish'
#include <assert.h>
void run(void (*)(void));

static int done;
static void finish(void) { done = 1; }

int main(void) {
  run(finish);
  assert(done);
}
