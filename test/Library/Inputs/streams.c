/* Given the bytes of a file as inputs, the models do what the host does. */

#include "compare.h"
#include <dirent.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

extern FILE *model_stdin, *model_stdout, *model_stderr;

/* With one thread, a function and its unlocked form are the same. */
#define EITHER(Name, ...)                                                      \
  (below(2) ? M(Name, __VA_ARGS__) : M(Name##_unlocked, __VA_ARGS__))
#define SAME_EITHER(Name, ...)                                                 \
  CHECK(EITHER(Name, __VA_ARGS__) == (Name)(__VA_ARGS__))

static void readToTheEnd(void) {
  char *Text = randomText("ab\n\xff", 12);
  FILE *File = tmpfile();
  fputs(Case = Text, File);
  rewind(File);
  EITHER(clearerr, (FILE *)(Outside = File));
  while (!feof(File)) {
    long Values[16] = {0}, Left = strlen(Text + ftell(File));
    for (int I = 0; I <= Left; ++I)
      Values[I + 1] = I < Left ? (unsigned char)Text[ftell(File) + I] : EOF;
    Inputs = Values + 1;
    char Host[8] = "???????", Model[8] = "???????";
    int Size = below(4), Count = below(3), Kind = below(5);
    if (Kind == 0) {
      SAME_EITHER(fgetc, File);
    } else if (Kind == 1) {
      CHECK(!EITHER(fgets, Model, Size, File) == !fgets(Host, Size, File));
    } else if (Kind == 2) {
      size_t HostSize = Size, ModelSize = Size;
      char *HostLine = Size ? malloc(Size) : 0,
           *ModelLine = Size ? malloc(Size) : 0;
      long Length = Count == 0 ? M(getline, &ModelLine, &ModelSize, File)
                    : Count == 1
                        ? M(getdelim, &ModelLine, &ModelSize, 'b', File)
                        : M(__getdelim, &ModelLine, &ModelSize, 'b', File);
      CHECK(Length == getdelim(&HostLine, &HostSize, Count ? 'b' : '\n', File));
      CHECK(Length < 0 || !strcmp(HostLine, ModelLine));
    } else if (Kind == 3) {
      SAME(ungetc, 300, File);
      SAME_EITHER(getc, File);
    } else {
      Values[0] = Left < Size * Count ? Left : Size * Count;
      Inputs = Values;
      CHECK(EITHER(fread, Model, Size, Count, File) ==
            fread(Host, Size, Count, File));
    }
    CHECK(memcmp(Host, Model, sizeof Host) == 0 && !IsExcluded);
    SAME_EITHER(feof, File);
    SAME_EITHER(ferror, File);
  }
  EITHER(clearerr, File);
  fclose(File);
}

static void useMemory(void) {
  char *Text = randomText("ab\n", 9), Host[32], Model[32];
  memset(Host, '?', sizeof Host);
  memset(Model, '?', sizeof Model);
  size_t Size = strlen(Case = Text) + 1, Length;
  char *Grown;
  FILE *HostIn = fmemopen(Text, Size, "r"), *In = M(fmemopen, Text, Size, "r");
  FILE *HostOut = fmemopen(Host, 32, "w"), *Out = M(fmemopen, Model, 32, "w");
  FILE *Growing = M(open_memstream, &Grown, &Length);
  for (int Next; SUPPLY(0), (Next = M(getc, In)) != EOF;) {
    CHECK(Next == getc(HostIn));
    CHECK(M(fprintf, Out, "%x", Next) == fprintf(HostOut, "%x", Next));
    M(fputc, Next, Growing);
  }
  CHECK(getc(HostIn) == EOF && M(feof, In));
  CHECK(!M(fclose, In) && !M(fclose, Out) && !M(fclose, Growing));
  CHECK(!fclose(HostIn) && !fclose(HostOut));
  CHECK(!memcmp(Host, Model, sizeof Host));
  CHECK(Length == Size && !memcmp(Grown, Text, Size) && !Grown[Size]);
}

/* The sanitizer catches a model that takes a type to be larger than it is. */
static void fillStructs(void) {
  SUPPLY(0, 0, 0, 0, 0, 0, 0);
  CHECK(M(stat, "a", malloc(sizeof(struct stat))) == 0);
  CHECK(M(fstat64, 0, malloc(sizeof(struct stat64))) == 0);
  CHECK(M(tcgetattr, 0, malloc(sizeof(struct termios))) == 0);
  CHECK(M(ioctl, 0, TIOCGWINSZ, malloc(sizeof(struct winsize))) == 0);
  CHECK(M(fgetpos, model_stdin, malloc(sizeof(fpos_t))) == 0);
  CHECK(M(readdir, M(opendir, "b"))->d_name[255] == 0);
}

int main(void) {
  for (int I = 0; I < 500; ++I)
    readToTheEnd();
  CHECK(UnmodelledValues == 0);
  for (int I = 0; I < 200; ++I)
    useMemory();
  CHECK(UnmodelledValues == 0 && Unknowns == 0);
  fillStructs();
  Outside = stdout;

  SUPPLY(EOF, 'a');
  CHECK(M(getchar) == EOF && M(feof, model_stdin) == 1);
  CHECK(M(feof, model_stdout) == 0);
  CHECK(M(getchar_unlocked) == 'a' && IsExcluded);
  IsExcluded = 0;

  SUPPLY(1, 2);
  CHECK(EITHER(fwrite, "abcd", 2, 2, model_stdout) == 1);
  CHECK(M(ferror, model_stdout) == 1);
  CHECK(M(ferror, model_stderr) == 0);
  CHECK(EITHER(fwrite, "abcd", 2, 2, model_stderr) == 2);
  CHECK(M(ferror, model_stderr) == 0);

  SAME(puts, "ab");
  for (int I = 0; I < 20; ++I) {
    int Character = (int)below(600) - 200;
    SAME_EITHER(fputs, "ab", stdout);
    SAME_EITHER(putchar, Character);
    SAME_EITHER(putc, Character, stdout);
    SAME_EITHER(fputc, Character, stdout);
    SAME_EITHER(fflush, stdout);
    SUPPLY(I % 3);
    SAME_EITHER(fwrite, "abcd", 2, I % 3, stdout);
  }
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
