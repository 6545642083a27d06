/* The scanner stores what the host does, or says that it does not. */

#include "compare.h"
#include <stdarg.h>

extern FILE *model_stdin;

/* Each function has three names, and all mean the same for these formats. */
#define ANY_NAME(Name, ...)                                                    \
  (Version == 0   ? M(Name, __VA_ARGS__)                                       \
   : Version == 1 ? M_LIKE(Name, __isoc99_##Name, __VA_ARGS__)                 \
                  : M_LIKE(Name, __isoc23_##Name, __VA_ARGS__))

/* The three targets follow the format. */
static int scanInSomeWay(char *Text, const char *Format, ...) {
  va_list List, Copy;
  va_start(List, Format);
  va_copy(Copy, List);
  void *A = va_arg(Copy, void *), *B = va_arg(Copy, void *),
       *C = va_arg(Copy, void *);
  int Version = below(3), Way = below(*Text ? 6 : 2);
  if (Way < 2)
    return Way ? ANY_NAME(sscanf, Text, Format, A, B, C)
               : ANY_NAME(vsscanf, Text, Format, List);

  static const long Unused[64];
  Inputs = Unused;
  FILE *File = model_stdin = M(fmemopen, Text, strlen(Text), "r");
  Scrambles = 0;
  int Count = Way == 2   ? ANY_NAME(scanf, Format, A, B, C)
              : Way == 3 ? ANY_NAME(vscanf, Format, List)
              : Way == 4 ? ANY_NAME(fscanf, File, Format, A, B, C)
                         : ANY_NAME(vfscanf, File, Format, List);
  M(fclose, File);
  return Count;
}

int main(void) {
  static const char *Directives[] = {
      "%d",  "%i",  "%u",     "%x",    "%o",      "%2d",  "%3i", "%hhd", "%ld",
      "%*d", "%s",  "%2s",    "%c",    "%2c",     " %c",  "%n",  "%f",   "%lf",
      "%%",  "%3f", "%[a-f]", "%[^,]", "%2[]1-]", "%llx", ",",   " ",    "a"};
  int Compared = 0;
  for (int I = 0; I < 100000; ++I) {
    char *Text = randomText(below(2) ? "0123 -.," : "019axe +-.,%]", 10);
    char Format[40], Both[80];
    sprintf(Format, "%s%s%s", PICK(Directives), PICK(Directives),
            PICK(Directives));
    sprintf(Both, "%s' in '%s", Format, Text);
    Case = Both;
    long long Host[3][2], Model[3][2];
    memset(Host, '?', sizeof Host);
    memset(Model, '?', sizeof Model);
    Unknowns = Scrambles = 0;
    int Count = scanInSomeWay(Text, Format, Model[0], Model[1], Model[2]);
    if (Unknowns)
      continue;
    CHECK(Count == sscanf(Text, Format, Host[0], Host[1], Host[2]));
    CHECK(Scrambles || !memcmp(Host, Model, sizeof Host));
    Compared += !Scrambles;
  }
  CHECK(Compared > 90000);
}
