/* The models of clocks and of local time allow what the host does. */

#include "compare.h"
#include <sys/time.h>
#include <time.h>

extern long model_timezone;
extern int model_daylight;
extern char *model_tzname[2];

/* The models see a program that does not sleep. */
_Bool __wrap___hornbeam_uses(const char *Names) { return 0; }

static void clocks(void) {
  static const int Clocks[] = {CLOCK_REALTIME, CLOCK_MONOTONIC,
                               CLOCK_PROCESS_CPUTIME_ID, 99};
  int Clock = PICK(Clocks);
  struct timespec Host, Model;
  Case = "a clock";
  int Result = clock_gettime(Clock, &Host);
  SUPPLY(Host.tv_sec, Host.tv_nsec);
  UnmodelledValues = 0;
  CHECK(GUESSING(Result, M(clock_gettime, Clock, &Model)) == Result);
  CHECK(UnmodelledValues || !memcmp(&Host, &Model, sizeof Host));

  Result = clock_getres(Clock, &Host);
  CHECK(GUESSING(Result, M(clock_getres, Clock, 0)) == Result);
  if (Result == 0 && Clock != CLOCK_PROCESS_CPUTIME_ID) {
    GUESSING(Host.tv_nsec, M(clock_getres, Clock, &Model));
    CHECK(Model.tv_nsec == Host.tv_nsec);
  }

  int Base = TIME_UTC - (int)below(3);
  Result = timespec_get(&Host, Base);
  SUPPLY(Host.tv_sec, Host.tv_nsec);
  CHECK(M(timespec_get, &Model, Base) == Result);
  CHECK(!Result || !memcmp(&Host, &Model, sizeof Host));

  struct timeval HostDay, ModelDay;
  struct timezone Zone;
  CHECK(gettimeofday(&HostDay, &Zone) == 0);
  SUPPLY(HostDay.tv_sec, HostDay.tv_usec * 1000);
  CHECK(M(gettimeofday, &ModelDay, &Zone) == 0 && Zone.tz_dsttime == Guess);
  CHECK(!memcmp(&HostDay, &ModelDay, sizeof HostDay));

  time_t Now = time(0), Copy;
  SUPPLY(Now);
  CHECK(M(time, &Copy) == Now && Copy == Now);
  clock_t Used = clock();
  CHECK(GUESSING(Used, M(clock)) == Used && !IsExcluded);

  static const long Fractions[] = {0, 1, -1, 1000000000};
  struct timespec Length = {-(long)below(2), PICK(Fractions)};
  errno = __hornbeam_errno = 99;
  SAME(nanosleep, &Length, &Model);
  CHECK(errno == __hornbeam_errno);
}

/* The model counts each field from its least value. */
#define ALLOWS_FIELD(Field, Least)                                             \
  CHECK(GUESSING(Host.Field - Least, M(localtime_r, &Time, &Model))->Field ==  \
        Host.Field)

static void localTime(void) {
  static const char *Zones[] = {"UTC0", "EST5EDT,M3.2.0,M11.1.0", "AAA-14",
                                "BBB+11:30"};
  setenv("TZ", Case = PICK(Zones), 1);
  tzset();
  CHECK(GUESSING(timezone, (M(tzset), model_timezone)) == timezone);
  CHECK(GUESSING(daylight, (M(tzset), model_daylight)) == daylight);

  time_t Time = (long long)randomBits() >> below(64);
  struct tm Host, Model;
  int Fails = !localtime_r(&Time, &Host);
  CHECK(!GUESSING(Fails, M(localtime, &Time)) == Fails);
  CHECK(!M(gmtime, &Time) == !gmtime(&Time));
  if (Fails)
    return;
  if (Time > -(1LL << 55) && Time < 1LL << 55) {
    ALLOWS_FIELD(tm_sec, 0), ALLOWS_FIELD(tm_min, 0), ALLOWS_FIELD(tm_hour, 0);
    ALLOWS_FIELD(tm_mday, 1), ALLOWS_FIELD(tm_mon, 0), ALLOWS_FIELD(tm_year, 0);
    ALLOWS_FIELD(tm_wday, 0), ALLOWS_FIELD(tm_yday, 0);
    ALLOWS_FIELD(tm_isdst, 0), ALLOWS_FIELD(tm_gmtoff, 0);
    /* A later call overwrites the result of an earlier one. */
    CHECK((M(localtime, &Time) == M(gmtime, &Time)) ==
          (localtime(&Time) == gmtime(&Time)));
  }

  char HostText[26], Text[26];
  Unknowns = 0;
  M(asctime_r, &Host, Text);
  CHECK(Unknowns || !strcmp(Text, asctime_r(&Host, HostText)));
  Unknowns = 0;
  M(ctime_r, &Time, Text);
  for (int I = 0; !Unknowns && I < 26; ++I) {
    char Wanted = ctime_r(&Time, HostText)[I];
    CHECK(GUESSING(Wanted - ' ', M(ctime, &Time))[I] == Wanted);
  }

  Model = Host;
  Host.tm_mday += below(100);
  Time = mktime(&Host);
  Scrambles = 0;
  CHECK(GUESSING(Time, M(mktime, &Model)) == Time && Scrambles == 2);
}

int main(void) {
  CHECK(!strcmp(model_tzname[0], tzname[0]) && model_timezone == timezone);
  for (int I = 0; I < 200; ++I)
    clocks();
  for (int I = 0; I < 2000; ++I)
    localTime();
}
