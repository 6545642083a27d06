// REQUIRES: plugin
// RUN: for level in 2 3; do clang -O2 -g -D_FORTIFY_SOURCE=$level -fpass-plugin=%plugin -fplugin=%plugin \
// RUN:   -mllvm -hornbeam=timeout=300 %s -o %t 2>&1 | FileCheck %s --implicit-check-not=warning: || exit 1; done
// RUN: not --crash %t 2>&1 | grep "copy.0. == 'b'"

#include <assert.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  char text[8], copy[8];
  memset(text, 0, sizeof text);
  assert(text[3] == 0);
  strcpy(text, "ab");
  memcpy(copy, text, 3);
  printf("%s\n", copy);
  fprintf(stderr, "%d\n", 1);
  assert(strlen(copy) == 2);
  // CHECK: fortified.c:[[@LINE+1]]:3: {{.*}}warning: {{.*}}can fail
  assert(copy[0] == 'b');
}
