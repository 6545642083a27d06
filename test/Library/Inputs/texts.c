/* The less common functions on strings give the host's results. */

#include "compare.h"
#include <libgen.h>
#include <wchar.h>

/* The headers hide each of these behind another function of its name. */
#undef basename
char *gnuBasename(const char *Path) __asm__("basename");
int __xpg_strerror_r(int Number, char *Buffer, size_t Size);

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

/* Both start with A in To, and must leave the same there. */
#define SAME_BYTES(HostCall, ModelCall)                                        \
  do {                                                                         \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    __auto_type Host = (HostCall);                                             \
    memcpy(Expected, To, sizeof To);                                           \
    strcpy(memset(To, '?', sizeof To), A);                                     \
    CHECK((ModelCall) == Host && memcmp(To, Expected, sizeof To) == 0);        \
  } while (0)
#define SAME_WRITES(Name, ...)                                                 \
  SAME_BYTES(Name(__VA_ARGS__), M(Name, __VA_ARGS__))
#define SAME_VOID(Name, ...)                                                   \
  SAME_BYTES((Name(__VA_ARGS__), 0), (M(Name, __VA_ARGS__), 0))

static void strings(void) {
  char *A = randomText("aAb//", 8), *B = randomText("ab/", 3);
  char To[32], Expected[32], *Rest;
  size_t Limit = below(10);
  Case = A;
  SAME(strchrnul, A, *B);
  SAME(strcasestr, A, B);
  SAME(memmem, A, strlen(A), B, strlen(B));
  SAME(index, A, *B);
  SAME(rindex, A, *B);
  SAME(rawmemchr, A, A[Limit % (strlen(A) + 1)]);
  CHECK(M_LIKE(gnuBasename, basename, A) == gnuBasename(A));
  SAME_EFFECT(stpncpy, To, B, Limit);
  SAME_EFFECT(memccpy, To, B, 'b', strlen(B));
  SAME_EFFECT(strsep, &Rest, B);
  SAME_EFFECT(dirname, To);
  SAME_EFFECT(__xpg_basename, To);
  SAME_VOID(bzero, To, Limit);
  SAME_VOID(explicit_bzero, To, Limit);
  SAME_VOID(bcopy, To, To + 1, Limit);
  SAME_WRITES(strxfrm, To, B, strlen(B) + 1 + Limit);
  SAME(strxfrm, 0, B, 0);

  /* glibc has these only from 2.38 on, and snprintf does the same. */
  size_t Kept = strnlen(A, Limit);
  SAME_BYTES(snprintf(To, Limit, "%s", B),
             M_LIKE(strxfrm, strlcpy, To, B, Limit));
  SAME_BYTES(Kept + snprintf(To + Kept, Limit - Kept, "%s", B),
             M_LIKE(strxfrm, strlcat, To, B, Limit));

  int Number = (int)below(160) - 10;
  size_t Size = 1 + below(sizeof To);
  SAME_WRITES(__xpg_strerror_r, Number, To, Size - Limit % 2);
  SAME_BYTES(strerror_r(Number, To, Size) == To,
             M(strerror_r, Number, To, Size) == To);
  CHECK(!strcmp(M(strerror_r, Number, To, Size),
                strerror_r(Number, Expected, Size)));
}

int main(void) {
  for (int I = 0; I < 20000; ++I)
    strings();
  for (int Number = -20; Number < 200; ++Number) {
    CHECK(!strcmp(M(strerror, Number), strerror(Number)));
    CHECK(!strcmp(M(strsignal, Number), strsignal(Number)));
  }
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
