// Whatever is not modelled gives no verdict that could be wrong, and does not
// hide the assertions that it cannot affect.
// RUN: verdicts.py %s -w
// RUN: not %hornbeam -w %s | FileCheck %s
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
int input(void);
void keep(int *);
int *fetch(void);

static int shared, own;
static void *worker(void *unused) {
  shared = 1;
  // CHECK: [[@LINE+1]]:3: warning: {{.*}} a call of 'pthread_create' at {{.*}}, which is not modelled
  assert(unused == NULL); // unknown
  return NULL;
}

int main(void) {
  own = input();
  switch (input()) {
  case 0: {
    pthread_t thread;
    pthread_create(&thread, NULL, worker, NULL);
    pthread_cancel(thread);
    assert(shared == 0); // unknown
    own = 3;
    assert(own == 3); // proved
    break;
  }
  case 1: {
    int out;
    __asm__("/* anything */" : "=r"(out) : "0"(own));
    // CHECK: [[@LINE+1]]:5: warning: {{.*}} inline assembly at {{.*}}unmodelled.c:[[@LINE-1]]:5, which is not modelled
    assert(out == own); // unknown
    break;
  }
  case 2:
    // CHECK: [[@LINE+1]]:5: warning: {{.*}} a call of 'a64l'
    assert(a64l(".") == 0); // unknown
    break;
  case 3: {
    int leaked;
    keep(&leaked);
    leaked = 1;
    *fetch() = 2;
    assert(leaked == 1); // unknown
    break;
  }
  default:
    assert(own != 5); // violated
  }
}
