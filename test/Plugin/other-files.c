// Inside clang, other files may change an exported variable during a call.
// REQUIRES: plugin
// RUN: clang -g -c %s -o %t.o -fpass-plugin=%plugin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
#include <assert.h>
void elsewhere(void);
int exported;
static int hidden;

int main(void) {
  elsewhere();
  assert(hidden == 0);
  // CHECK: other-files.c:[[@LINE+1]]:3: warning: could not decide
  assert(exported == 0);
}
