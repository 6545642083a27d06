/* strftime and strptime give the host's results, or say that they do not. */

#include "compare.h"
#include <time.h>

/* Unmodelled bytes are question marks. */
enum { UnmodelledField = 0x3f3f3f3f };
void __wrap___hornbeam_scramble(void *Start, size_t Size) {
  memset(Start, '?', Size);
}

static int Exact;

static struct tm randomDate(void) {
  time_t Time = (long long)randomBits() >> (26 + below(8));
  struct tm Date;
  gmtime_r(&Time, &Date);
  /* The weeks around New Year are the hard ones. */
  if (below(2)) {
    Date.tm_mon = 0;
    Date.tm_mday = (int)below(14) - 7;
    timegm(&Date);
  }
  Date.tm_gmtoff = (int)below(100000) - 50000;
  Date.tm_zone = below(8) ? "CET" : below(2) ? "" : 0;
  if (below(4) == 0)
    ((int *)&Date)[below(9)] = (int)below(70) - 3;
  return Date;
}

static void print(void) {
  static const char Letters[] = "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%E5k";
  static char Format[40];
  *Format = 0;
  for (int I = below(4); I > 0; --I)
    sprintf(strchr(Format, 0), "%s%%%c", randomText("a -", 1), PICK(Letters));
  Case = Format;
  struct tm Date = randomDate();
  char Host[100], Model[100];
  size_t Size = below(4) ? sizeof Host : below(20);
  memset(Host, '?', sizeof Host);
  memset(Model, '?', sizeof Model);
  size_t Length = strftime(Host, Size, Format, &Date);

  /* tzset takes three unmodelled values. */
  UnmodelledValues = 0;
  CHECK(GUESSING(Length, M(strftime, Model, Size, Format, &Date)) == Length);
  size_t From = UnmodelledValues > 3 || Length == 0 ? Size : 0;
  CHECK(memcmp(Host + From, Model + From, sizeof Host - From) == 0);
  Exact += From == 0;

  IsAbstract = 1;
  CHECK(GUESSING(Length, M(strftime, Model, Size, Format, &Date)) == Length);
  IsAbstract = 0;
}

static int Parsed;

static void parse(void) {
  static const char *Pieces[] = {"%Y", "%m", "%d", "%H", "%M", "%S", "%F",
                                 "%T", "%R", " ",  "-",  ":",  "%b", "%j"};
  char Format[16], Text[64], Both[100];
  sprintf(Format, "%s%s%s", PICK(Pieces), PICK(Pieces), PICK(Pieces));
  struct tm Host = randomDate();
  size_t Length = strftime(Text, sizeof Text, Format, &Host);
  for (int I = below(3); I > 0; --I)
    Text[below(Length)] = "01369 \t-:"[below(10)];
  sprintf(Both, "%s' in '%s", Format, Text);
  Case = Both;

  /* The sanitizer reports a read beyond the end. */
  char *Copy = strdup(Text);
  Host = (struct tm){1, 1, 1, 1, 1, 1, 1, 1, 1};
  struct tm Model = Host;
  char *Rest = strptime(Copy, Format, &Host);
  if (strpbrk(Format, "bj")) {
    CHECK(GUESSING(Rest ? Rest - Copy : -1,
                   M(strptime, Copy, Format, &Model)) == Rest);
    return;
  }
  CHECK(M(strptime, Copy, Format, &Model) == Rest);
  for (int I = 0; I < 9; ++I)
    CHECK(((int *)&Model)[I] == ((int *)&Host)[I] ||
          (((int *)&Model)[I] == UnmodelledField && (!Rest || I > 5)));
  Parsed += Rest != 0;
}

int main(void) {
  for (int I = 0; I < 50000; ++I) {
    print();
    parse();
  }
  CHECK(Exact > 20000 && Parsed > 10000);
}
