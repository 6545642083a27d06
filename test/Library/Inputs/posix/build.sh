#!/bin/bash
# Usage: build.sh [FLAG...]
# Makes ./posix from the C files beside this script and from the models, which
# first pass through the sed script in $MISTAKE, if there is one.
set -euo pipefail
export LC_ALL=C
inputs=$(dirname "$0")
library=$inputs/../../../../lib/Transforms/Library

# The models get the prefix model_, and sections of their own, so that the
# search can put their state back. Each value that they choose comes from it.
{
  echo '#pragma clang section data="models_data" bss="models_bss"'
  echo 'long long choose(const char *, const char *);'
  echo 'int chooseTypically(int, const char *);'
  echo '#define malloc allocateForModel'
  echo '#define free __hornbeam_release_own'
  echo '#define abort backOut'
  sed -n 's/.*MODEL(\([A-Za-z_0-9]*\)).*/#define \1 model_\1/p' "$library"/*.c
  cat "$library/Primitives.h"
  echo '#define __hornbeam_typically(Value) chooseTypically(Value, __func__)'
  sed -E -e "${MISTAKE:-}" \
    -e 's/^([a-z ]+) __hornbeam_((input|unmodelled)_\w+)\(void\);$/#define __hornbeam_\2() ((\1)choose("\2", __func__))/' \
    "$library"/*.c
} >models.c

# The linker drops the models that no case calls, with their primitives.
clang -g -w -fno-builtin -ffunction-sections -c "$@" models.c
clang -g -Wall -Werror -Wno-nonnull -fno-builtin -Wl,--gc-sections "$@" \
  models.o "$inputs"/*.c -o posix
