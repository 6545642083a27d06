/* Calls that end the program: by exit, or by a read that must be caught. */

#include "compare.h"
#include <unistd.h>

static void first(void) { puts("first"); }
static void late(void) { puts("late"); }
static void nothing(void) {}

static void second(void) {
  puts("second");
  M(atexit, late);
  M(exit, 0);
}

int main(int Count, char **Arguments) {
  char *Short = memcpy(malloc(2), "ab", 2);
  SUPPLY(0);
#define ON(Name) if (!strcmp(Arguments[1], #Name))
  ON(memcmp) M(memcmp, Short, "xyz", 3);
  ON(puts) M(puts, Short);
  ON(fputs) M(fputs, Short, stdout);
  ON(perror) M(perror, Short);
  ON(printf) M(printf, "%f%s", 1.0, Short);
  ON(fwrite) M(fwrite, Short, 1, 3, stdout);
  ON(write) M(write, 1, Short, 3);
  ON(sprintf) M(sprintf, Short, "%d", 10);
  ON(snprintf) M(snprintf, Short, 3, "%f", 1.0);
  ON(closed) {
    extern FILE *model_stdout, *model_stderr;
    M(fclose, model_stdout);
    fprintf(stderr, "stderr gives %c\n", M(fputc, 'a', model_stderr));
    M(putchar, 'a');
  }
  ON(order) {
    M(atexit, first);
    M(atexit, second);
  }
  ON(handlers) {
    for (int I = atoi(Arguments[2]); I > 0; --I)
      M(atexit, nothing);
  }
  M(exit, 0);
}
