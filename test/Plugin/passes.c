// REQUIRES: plugin
// RUN: clang -g -S -emit-llvm %s -o %t.ll
// RUN: opt -S %t.ll -o %t.before
// RUN: opt -S %t.ll -o %t.after -load-pass-plugin=%plugin \
// RUN:   -passes='hornbeam<timeout=300>' 2>&1 | FileCheck %s --check-prefix=OPT
// RUN: cmp %t.before %t.after
//
// RUN: not opt -disable-output %t.ll -load-pass-plugin=%plugin \
// RUN:   -passes='hornbeam<speed=9>' 2>&1 | FileCheck %s --check-prefix=BAD
// BAD: hornbeam: unknown option 'speed'
//
// In clang a violation is a warning, and the object code is the same.
// RUN: clang -g -O2 -c %s -o %t.plain.o
// RUN: clang -g -O2 -c %s -o %t.o -fpass-plugin=%plugin 2>&1 \
// RUN:   | FileCheck %s --check-prefix=CLANG
// RUN: cmp %t.plain.o %t.o
// RUN: clang -c %s -o %t.o -fpass-plugin=%plugin 2>&1 \
// RUN:   | FileCheck %s --check-prefix=NO-DEBUG
// RUN: clang -g -c %s -o %t.o -fpass-plugin=%plugin -fplugin=%plugin \
// RUN:   -mllvm '-hornbeam=format=json;check=overflow' 2>&1 \
// RUN:   | FileCheck %s --check-prefix=JSON
// JSON: "kind": "overflow"
#include <assert.h>
int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  assert(n < 5 || n + 1 > 5);
  // OPT: passes.c:[[@LINE+6]]:3: error: assertion 'n != 42' can fail
  // CLANG: passes.c:[[@LINE+5]]:3: warning: assertion 'n != 42' can fail
  // CLANG-NEXT: passes.c:[[@LINE-4]]:11: note: with n = 42
  // CLANG: assert(n != 42);
  // CLANG-NEXT: ^
  // NO-DEBUG: passes.c:[[@LINE+1]]: assertion 'n != 42' can fail
  assert(n != 42);
  // OPT: 2 assertions: 1 proved, 1 violated
}
