#!/bin/bash
# Usage: uncompared.sh FILE...
# Prints the models in these files of lib/Transforms/Library that no comparison
# in this script's folder calls.
set -euo pipefail
export LC_ALL=C
inputs=$(dirname "$0")

models() {
  clang -w -E -P '-DMODEL(Name)=<Name>' "$@" | grep -oE '<\w+>' | tr -d '<>' |
    grep -v ^__hornbeam_ | sort -u
}

# A mere declaration does not reach the IR.
compared() {
  for comparison in "$inputs"/*.c "$inputs"/posix/*.c; do
    clang -w -S -emit-llvm "$comparison" -o -
  done | grep -oE '@model_\w+' | sed s/@model_// | sort -u
}

models "$@" >models.txt
compared >compared.txt
comm -23 models.txt compared.txt
