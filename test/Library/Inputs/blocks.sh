#!/bin/bash
# Links each replayed block on its own, as a harness does, and checks that no
# input is declared outside one.
set -euo pipefail
library=$(dirname "$0")/../../../lib/Transforms/Library

awk '/BEGIN REPLAYED/ { file = "block" ++count ".c" }
     file { print > file }
     !file && /__hornbeam_input_/ { print "not replayed: " $0; exit 1 }
     /END REPLAYED/ { file = "" }' "$library"/*.c

for block in block*.c; do
  {
    cat "$library/Primitives.h" "$block"
    sed -nE 's/^([a-z ]+ __hornbeam_(input|unmodelled)_[a-z_0-9]+\(void\));$/\1 { return 0; }/p' \
      "$block"
    echo 'void __hornbeam_assume(int Holds) { (void)Holds; }
          int __hornbeam_typically(int Value) { return Value; }
          void __hornbeam_use_kept_memory(void) {}
          void __hornbeam_require_readable(const void *Start, size_t Size) {
            (void)Start, (void)Size;
          }
          int main(void) { return 0; }'
  } | clang -fno-builtin -Wall -Wextra -Werror -x c - -o harness
done
