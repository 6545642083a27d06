#!/usr/bin/env bash
# record.sh PREFIX FOLDER writes into the new FOLDER what the release that is
# installed in PREFIX stores for the sources here. See README.md.
set -euo pipefail
prefix=$(realpath "$1")
sources=$(realpath "$(dirname "$0")")
export PATH=$prefix/bin:$PATH
mkdir "$2"
cd "$2"
mkdir certificates objects reports

for file in "$sources"/clauses/*; do
  name=$(basename "${file%.*}")
  case $name in
  queries) flags=("--query=4,5") ;;
  deep | nested) flags=(--engine=adcl) ;;
  *) flags=() ;;
  esac
  answer=$(hornbeam-solve --cache=solver-cache --model --refutation \
    "${flags[@]}" "$file")
  [[ $name == queries ]] || echo "$answer" >"certificates/$name"
done

cp "$sources"/c/*.c .
# Status 1 is a violation, and 3 an unknown.
hornbeam --timeout=300 --cache=verifier-cache --invariants --format=json \
  loop.c >reports/loop.json || (($? == 1))
hornbeam --timeout=300 --format=json opaque.c >reports/opaque.json || (($? == 3))

# Without -Xclang, the flag would not reach the embedded bitcode.
compile() {
  hornbeam-cc -c -Xclang -fdebug-compilation-dir=. "$@"
}
compile main.c -o objects/main.o
compile queue.c -O2 -o objects/queue.o
compile queue.c -O2 -flto -o objects/queue-lto.o
compile queue.c -DNDEBUG -o objects/queue-ndebug.o
rm ./*.c
