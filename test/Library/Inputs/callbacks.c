/* Sorting, searching and signals, on generated cases. */

#include "compare.h"
#include <signal.h>

static int byFirstLetter(const void *A, const void *B) {
  return *(const char *)A - *(const char *)B;
}

static int byLetterAt(const void *A, const void *B, void *Place) {
  return ((const char *)A)[*(size_t *)Place] -
         ((const char *)B)[*(size_t *)Place];
}

static void sortAndSearch(void) {
  char *Host = randomText("abcd", 24), *Model = strdup(Case = Host);
  size_t Size = 1 + below(3), Count = strlen(Host) / Size;
  qsort(Host, Count, Size, byFirstLetter);
  M(qsort, Model, Count, Size, byFirstLetter);
  for (size_t I = 0; I < Count; ++I)
    CHECK(Host[I * Size] == Model[I * Size]);
  for (char Key = 'a'; Key <= 'e'; ++Key) {
    char *Found = M(bsearch, &Key, Model, Count, Size, byFirstLetter);
    CHECK(!Found == !bsearch(&Key, Host, Count, Size, byFirstLetter));
    CHECK(!Found || *Found == Key);
  }
  size_t Last = Size - 1;
  qsort_r(Host, Count, Size, byLetterAt, &Last);
  M(qsort_r, Model, Count, Size, byLetterAt, &Last);
  for (size_t I = 0; I < Count; ++I)
    CHECK(Host[I * Size + Last] == Model[I * Size + Last]);
}

static long Seen;
static void note(int Number) { Seen = Seen * 100 + Number; }

/* Both must give the same result, and run the same handlers. */
#define ALIKE(Name, ...)                                                       \
  do {                                                                         \
    long Result = (Seen = 0, (long)M(Name, __VA_ARGS__)), Own = Seen;          \
    CHECK(Result == (Seen = 0, (long)Name(__VA_ARGS__)) && Own == Seen);       \
  } while (0)

static void signalOnce(void) {
  static const int Numbers[] = {SIGUSR1, SIGWINCH, SIGKILL, 0, 32, 65};
  int Number = PICK(Numbers);
  sigset_t Host, Model;
  CHECK(M(sigemptyset, &Model) == sigemptyset(&Host));
  CHECK(M(sigaddset, &Model, Number) == sigaddset(&Host, Number));
  CHECK(M(sigismember, &Model, Number) == sigismember(&Host, Number));
  int How = below(4);
  void (*Handler)(int) = below(2) ? note : SIG_IGN;
  struct sigaction Action = {.sa_handler = Handler, .sa_mask = Host};
  switch (below(4)) {
  case 0:
    ALIKE(signal, Number, Handler);
    break;
  case 1:
    ALIKE(sigaction, Number, &Action, 0);
    break;
  case 2:
    ALIKE(sigprocmask, How, &Host, 0);
    break;
  default:
    if (Number != SIGKILL && Number != SIGWINCH)
      ALIKE(raise, Number);
  }
}

int main(void) {
  for (int I = 0; I < 2000; ++I)
    sortAndSearch();
  Case = "signals";
  ALIKE(signal, SIGUSR1, note);
  for (int I = 0; I < 5000; ++I)
    signalOnce();
}
