#!/bin/bash
# Links each replayed block on its own, as a harness does, and checks that no
# input is declared outside one, except for those that get a caveat.
set -euo pipefail
library=$(dirname "$0")/../../../lib/Transforms/Library

awk '/BEGIN REPLAYED/ { file = /TOGETHER/ ? "block.c" : "block" ++count ".c" }
     file { print > file }
     !file && /__hornbeam_input_/ && !/_(readdir_has_entry|scanned_character|spurious_wakeup|timed_out)\(/ {
       print "not replayed: " $0; exit 1 }
     /END REPLAYED/ { file = "" }' "$library"/*.c
cat "$library/ReplayScanf.inc" >>block.c

for block in block*.c; do
  {
    cat "$library/Primitives.h"
    sed -n '/NativePrimitives = /,/^)c";/p' "$library/../Report/Replay.cpp" |
      sed '1d;$d'
    cat "$block"
    sed -nE 's/^([a-z ]+ __hornbeam_(input|unmodelled)_[a-z_0-9]+\(void\));$/\1 { return 0; }/p' \
      "$block"
    echo 'int main(void) { return 0; }'
  } | clang -fno-builtin -Wall -Wextra -Werror -x c - -o harness
done
