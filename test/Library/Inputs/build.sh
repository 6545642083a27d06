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
# Those of threads mean nothing without the verifier's schedule.
mapfile -t models < <(printf '%s\n' "$library"/*.c | grep -v '/threads[^/]*$')

{
  sed -n 's/.*MODEL(\([A-Za-z_0-9]*\)).*/#define \1 model_\1/p' "${models[@]}"
  cat "$library/Primitives.h" "${models[@]}"
} >models.c

# An input is the next of those supplied, and an unmodelled value is the guess.
{
  echo '#include <math.h>'
  echo 'extern const long *Inputs; extern int UnmodelledValues;'
  echo 'extern long long Guess; extern long double FloatGuess;'
  echo 'double exp10(double); float exp10f(float);'
  sed -nE 's/^([a-z ]+ __hornbeam_input_\w+\(void\));$/\1 { return *Inputs++; }/p
    s/^([a-z ]*(float|double) __hornbeam_unmodelled_\w+\(void\));$/\1 { return ++UnmodelledValues, FloatGuess; }/p
    s/^([a-z ]+ __hornbeam_unmodelled_\w+\(void\));$/\1 { return ++UnmodelledValues, Guess; }/p' \
    "$library"/*.c | sort -u
  clang -E models.c | grep -o '__hornbeam_math_[a-z0-9]*' | sort -u | while read -r name; do
    case ${name##*_} in
    atan2* | fmod* | hypot* | nextafter* | pow* | remainder* | scalb*) arguments='X, Y' ;;
    *) arguments=X ;;
    esac
    echo "double $name(double X, double Y) { return ${name##*_}($arguments); }"
  done || true
} >values.c

# The comparisons in one folder share what takes longest to compile.
object=models-$(cat models.c - <<<"$*" | cksum | cut -d ' ' -f 1).o
[[ -f $object ]] || clang "${flags[@]}" -c models.c -o "$object"
clang "${flags[@]}" "$object" values.c "$inputs/primitives.c" "$inputs/$test.c" \
  -lm -o "$test"
