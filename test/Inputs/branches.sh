#!/usr/bin/env bash
# branches.sh COUNT prints a C function with that many ifs in a row.
echo '#include <assert.h>'
echo 'int input(void);'
echo 'int main(void) {'
echo '  int x = 0;'
for ((i = 1; i <= $1; i++)); do
  echo "  if (input()) x += $((i % 7 + 1));"
done
echo '  assert(x >= 0);'
echo '}'
