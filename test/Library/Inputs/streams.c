/* Given the bytes of a file as inputs, the models do what the host does. */

#include "compare.h"
#include <time.h>
#include <unistd.h>

extern FILE *model_stdin, *model_stdout, *model_stderr;

static void readToTheEnd(void) {
  char *Text = randomText("ab\n\xff", 12);
  FILE *File = tmpfile();
  fputs(Case = Text, File);
  rewind(File);
  /* The first byte makes the models forget the previous file. */
  M(getc, (SUPPLY(0), File));
  IsExcluded = 0;
  while (!feof(File)) {
    long Values[16] = {0}, Left = strlen(Text + ftell(File));
    for (int I = 0; I <= Left; ++I)
      Values[I + 1] = I < Left ? (unsigned char)Text[ftell(File) + I] : EOF;
    Inputs = Values + 1;
    char Host[8] = "???????", Model[8] = "???????";
    int Size = below(4), Count = below(3), Kind = below(3);
    if (Kind == 0) {
      SAME(fgetc, File);
    } else if (Kind == 1) {
      CHECK(!M(fgets, Model, Size, File) == !fgets(Host, Size, File));
    } else {
      Values[0] = Left < Size * Count ? Left : Size * Count;
      Inputs = Values;
      CHECK(M(fread, Model, Size, Count, File) ==
            fread(Host, Size, Count, File));
    }
    CHECK(memcmp(Host, Model, sizeof Host) == 0 && !IsExcluded);
    SAME(feof, File);
    SAME(ferror, File);
  }
  fclose(File);
}

#define IS_UNMODELLED(Call) (UnmodelledValues = 0, Call, UnmodelledValues != 0)

int main(void) {
  for (int I = 0; I < 500; ++I)
    readToTheEnd();
  CHECK(UnmodelledValues == 0);

  SUPPLY(EOF, 'a');
  CHECK(M(getchar) == EOF && M(feof, model_stdin) == 1);
  CHECK(IS_UNMODELLED(M(feof, model_stdout)));
  CHECK(M(getchar) == 'a' && IsExcluded);
  IsExcluded = 0;

  SUPPLY(1, 2);
  CHECK(M(fwrite, "abcd", 2, 2, model_stdout) == 1);
  CHECK(M(ferror, model_stdout) == 1);
  CHECK(IS_UNMODELLED(M(ferror, model_stderr)));
  CHECK(M(fwrite, "abcd", 2, 2, model_stderr) == 2);
  CHECK(IS_UNMODELLED(M(ferror, model_stderr)));

  SAME(puts, "ab");
  SAME(fputs, "ab", stdout);
  SAME(putchar, -2);
  SAME(putc, 300, stdout);
  SAME(fputc, 'a', stdout);
  SAME(fflush, stdout);
  SAME(sleep, 0);
  SAME(usleep, 0);

  char Text[3] = "";
  SUPPLY(2, 'a', 'b', 1, 1, 1, 5, 6);
  CHECK(M(read, 0, Text, 2) == 2 && !strcmp(Text, "ab"));
  SAME(read, -1, Text, 1);
  SAME(write, -1, Text, 1);
  CHECK(M(write, 1, Text, 2) == 1);
  CHECK(M(time, 0) == 5 && M(rand) == 6);

  char **model___hornbeam_argv(int);
  char **Vector = model___hornbeam_argv((SUPPLY(1, 'a', 0), 2));
  CHECK(!strcmp(Vector[0], "a") && !*Vector[1] && !Vector[2] && !IsExcluded);
}
