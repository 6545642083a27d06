// RUN: verdicts.py %s
#include <assert.h>
#include <stdio.h>

int main(void) {
  char buffer[4] = {0};
  size_t got = fread(buffer, 2, 2, stdin);
  assert(got <= 2); // proved
  if (got == 1 && feof(stdin))
    assert(buffer[2] != 'x'); // violated
  // A short read always sets one of the flags, though the models cannot tell.
  assert(got == 2 || feof(stdin) || ferror(stdin)); // unknown
  assert(fwrite(buffer, 1, 4, stdout) == 4);        // violated
}
