#!/bin/bash
# Usage: build.sh TEST [FLAG...]
# Makes ./TEST from TEST.c beside this script, and from the models, each of
# which gets the prefix model_ so that it can be compared with the host's.
set -euo pipefail
export LC_ALL=C
inputs=$(dirname "$0")
library=$inputs/../../../lib/Transforms/Library
test=$1
shift
flags=(-g -fno-builtin -w "-fsanitize=address,undefined"
  -fno-sanitize-recover=all "$@")

{
  sed -n 's/.*MODEL(\([a-z_0-9]*\)).*/#define \1 model_\1/p' "$library"/*.c
  cat "$library/Primitives.h" "$library"/*.c
} >models.c
clang "${flags[@]}" models.c "$inputs/primitives.c" "$inputs/$test.c" -lm \
  -o "$test"
