/* The less common functions on strings give the host's results. */

#include "compare.h"
#include <libgen.h>
#include <wchar.h>

/* Both work on To, which starts as a copy of A. */
#define SAME_EFFECT(Name, ...)                                                 \
  do {                                                                         \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    Rest = To;                                                                 \
    char *Host = (Name)(__VA_ARGS__), *HostRest = Rest;                        \
    memcpy(Expected, To, sizeof To);                                           \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    Rest = To;                                                                 \
    char *Model = M(Name, __VA_ARGS__);                                        \
    CHECK(Model == Host || (!strcmp(Model, ".") && !strcmp(Host, ".")));       \
    CHECK(Rest == HostRest && memcmp(To, Expected, sizeof To) == 0);           \
  } while (0)

static void strings(void) {
  char *A = randomText("aAb//", 8), *B = randomText("ab/", 3);
  char To[32], Expected[32], *Rest;
  size_t Limit = below(10);
  Case = A;
  SAME(strchrnul, A, *B);
  SAME(strcasestr, A, B);
  SAME(memmem, A, strlen(A), B, strlen(B));
  SAME(rindex, A, *B);
  SAME_EFFECT(stpncpy, To, B, Limit);
  SAME_EFFECT(memccpy, To, B, 'b', strlen(B));
  SAME_EFFECT(strsep, &Rest, B);
  SAME_EFFECT(dirname, To);
  SAME_EFFECT(__xpg_basename, To);
}

int main(void) {
  for (int I = 0; I < 20000; ++I)
    strings();
  for (int Number = -20; Number < 200; ++Number)
    CHECK(!strcmp(M(strerror, Number), strerror(Number)));
  wchar_t Wide[8];
  CHECK(M(mbstowcs, Wide, "ab", 8) == 2 && !wcscmp(Wide, L"ab"));
  CHECK(!wcscmp(M(wcscat, M(wcsncpy, Wide, L"ab", 4), L"c"), L"abc"));
  CHECK(M(wcscmp, Wide, L"abd") == -1 && M(wcschr, Wide, 'c') == Wide + 2);
  CHECK(Overlaps == 0);
  char Text[8] = "abc";
  M(strcpy, Text + 4, Text);
  CHECK(Overlaps == 0);
  M(strncpy, Text, Text + 2, 3);
  CHECK(Overlaps == 1);
}
