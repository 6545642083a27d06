// RUN: verdicts.py %s
// RUN: verdicts.py %s -D__NO_CTYPE
#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int input(void);

// A definition of the user's wins over the model.
int atoi(const char *text) { return 77; }

int main(void) {
  int c = getchar();
  printf("%d\n", c);
  switch (input()) {
  case 0: {
    char text[8] = "ab";
    char more[] = {c, 0};
    strcat(text, more);
    assert(strlen(text) <= 3);        // proved
    assert(strcmp(text, "abc") != 0); // violated
    break;
  }
  case 1:
    assert(c >= -1 && c <= 255);      // proved
    assert(!isdigit(c) || c <= '9');  // proved
    assert(toupper(c) != 'Q');        // violated
    break;
  case 2:
    assert(rand() >= 0 && abs(c) >= 0); // proved
    assert(atoi("1") == 77);            // proved
    assert(atol(" -12x") == -12);       // proved
  }
}
