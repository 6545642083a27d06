/* time.h: dates. The local time zone is unknown. */

int __hornbeam_unmodelled_local_time(void);
long __hornbeam_unmodelled_local_seconds(void);

struct CalendarTime {
  int Second, Minute, Hour, Day, Month, Year, Weekday, DayOfYear, IsSummer;
  long Offset;
  const char *Zone;
};

#define SECONDS_IN_DAY 86400
#define DAYS_IN_400_YEARS 146097

static struct CalendarTime SharedCalendarTime;

long MODEL(timezone);
int MODEL(daylight);
char *MODEL(tzname)[2] = {"GMT", "GMT"};

static const char *anyZoneName(void) {
  const char *Name;
  __hornbeam_scramble(&Name, sizeof Name);
  return Name;
}

void MODEL(tzset)(void) {
  readEntries();
  timezone = __hornbeam_unmodelled_local_seconds();
  daylight = __hornbeam_unmodelled_local_time();
  __hornbeam_scramble(tzname, sizeof tzname);
  __hornbeam_errno = __hornbeam_unmodelled_local_time();
}

static long long floorQuotient(long long X, long long Y) {
  return X / Y - (X % Y < 0);
}

/* From 1970 to the first of the month. Years that start in March have their
   leap day last, and 153 days in every five months. */
static long long daysToMonth(long long Year, long long Month) {
  long long Years = floorQuotient(Month - 2, 12);
  Year += Years;
  Month -= 2 + 12 * Years;
  return 365 * Year + floorQuotient(Year, 4) - floorQuotient(Year, 100) +
         floorQuotient(Year, 400) + (153 * Month + 2) / 5 - 719468;
}

/* Fails if the year does not fit. */
static int splitSeconds(long long Time, struct CalendarTime *T) {
  long long Days = floorQuotient(Time, SECONDS_IN_DAY);
  int Seconds = (Time % SECONDS_IN_DAY + SECONDS_IN_DAY) % SECONDS_IN_DAY;
  /* The estimate is off by at most one. */
  long long Year = 1970 + floorQuotient(Days * 400, DAYS_IN_400_YEARS);
  Year += (daysToMonth(Year + 1, 0) <= Days) - (daysToMonth(Year, 0) > Days);
  if (Year - 1900 != (int)(Year - 1900))
    return 0;
  int DayOfYear = Days - daysToMonth(Year, 0), Month = DayOfYear / 31;
  Month += daysToMonth(Year, Month + 1) <= Days;
  *T = (struct CalendarTime){Seconds % 60,
                             Seconds / 60 % 60,
                             Seconds / 3600,
                             Days - daysToMonth(Year, Month) + 1,
                             Month,
                             Year - 1900,
                             (Days % 7 + 11) % 7,
                             DayOfYear,
                             0,
                             0,
                             "GMT"};
  return 1;
}

static int anyField(int Last) {
  return (unsigned)__hornbeam_unmodelled_local_time() % (Last + 1);
}

static void fillWithAnyTime(struct CalendarTime *T) {
  *T =
      (struct CalendarTime){anyField(60), anyField(59),
                            anyField(23), 1 + anyField(30),
                            anyField(11), __hornbeam_unmodelled_local_time(),
                            anyField(6),  anyField(365),
                            anyField(1),  __hornbeam_unmodelled_local_seconds(),
                            anyZoneName()};
}

/* Within this, the year fits in every time zone. */
static int isOrdinaryTime(long long Time) {
  return Time > -(1LL << 55) && Time < 1LL << 55;
}

/* A failure may leave any of the fields changed. */
static struct CalendarTime *failCalendarTime(struct CalendarTime *T) {
  __hornbeam_scramble(T, sizeof *T);
  __hornbeam_errno = EOVERFLOW;
  return 0;
}

/* glibc reads the time zone here too. */
struct CalendarTime *MODEL(gmtime_r)(const long *Time, struct CalendarTime *T) {
  tzset();
  return splitSeconds(*Time, T) ? T : failCalendarTime(T);
}

struct CalendarTime *MODEL(gmtime)(const long *Time) {
  return gmtime_r(Time, &SharedCalendarTime);
}

long MODEL(timegm)(struct CalendarTime *T) {
  long long Days = daysToMonth(T->Year + 1900LL, T->Month) + T->Day - 1;
  long long Time =
      Days * SECONDS_IN_DAY + T->Hour * 3600LL + T->Minute * 60LL + T->Second;
  tzset();
  if (Time == (long)Time && splitSeconds(Time, T))
    return Time;
  __hornbeam_errno = EOVERFLOW;
  return -1;
}

struct CalendarTime *MODEL(localtime_r)(const long *Time,
                                        struct CalendarTime *T) {
  tzset();
  if (!isOrdinaryTime(*Time) && __hornbeam_unmodelled_local_time())
    return failCalendarTime(T);
  fillWithAnyTime(T);
  return T;
}

struct CalendarTime *MODEL(localtime)(const long *Time) {
  return localtime_r(Time, &SharedCalendarTime);
}

/* A failure leaves the fields as they were, so none has a known range. */
long MODEL(mktime)(struct CalendarTime *T) {
  tzset();
  __hornbeam_require_initialised(T, 6 * sizeof(int));
  __hornbeam_require_initialised(&T->IsSummer, sizeof(int));
  __hornbeam_scramble(T, sizeof *T);
  return __hornbeam_unmodelled_local_seconds();
}

/* Dates as text. */

#define DATE_TEXT_SIZE 26
static char SharedDateText[DATE_TEXT_SIZE];

static char *leaveDateText(char *Text, const void *From) {
  __hornbeam_unknown(Text, From);
  return __hornbeam_unmodelled_local_time() ? 0 : Text;
}

static void putTwoDigits(char *To, unsigned Value) {
  To[0] = '0' + Value / 10;
  To[1] = '0' + Value % 10;
}

char *MODEL(asctime_r)(const struct CalendarTime *T, char *Text) {
  if (T->Weekday > 6U || T->Month > 11U || T->Day > 31U || T->Hour > 23U ||
      T->Minute > 59U || T->Second > 60U || T->Year < -900 || T->Year >= 8100)
    return leaveDateText(Text, T);
  __builtin_memcpy(Text, "Www Mmm dd hh:mm:ss yyyy\n", DATE_TEXT_SIZE);
  __builtin_memcpy(Text, &"SunMonTueWedThuFriSat"[3 * T->Weekday], 3);
  __builtin_memcpy(Text + 4,
                   &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * T->Month], 3);
  putTwoDigits(Text + 8, T->Day);
  if (T->Day < 10)
    Text[8] = ' ';
  putTwoDigits(Text + 11, T->Hour);
  putTwoDigits(Text + 14, T->Minute);
  putTwoDigits(Text + 17, T->Second);
  putTwoDigits(Text + 20, (T->Year + 1900) / 100);
  putTwoDigits(Text + 22, (T->Year + 1900) % 100);
  return Text;
}

char *MODEL(asctime)(const struct CalendarTime *T) {
  return asctime_r(T, SharedDateText);
}

/* The length is known while the year has four digits. */
char *MODEL(ctime_r)(const long *Time, char *Text) {
  tzset();
  long long Seconds = *Time;
  if (Seconds < -(1LL << 34) || Seconds > 1LL << 37)
    return leaveDateText(Text, Time);
  for (int I = 0; I < DATE_TEXT_SIZE - 2; ++I)
    Text[I] = ' ' + anyField('z' - ' ');
  Text[DATE_TEXT_SIZE - 2] = '\n';
  Text[DATE_TEXT_SIZE - 1] = 0;
  return Text;
}

char *MODEL(ctime)(const long *Time) {
  localtime(Time);
  return ctime_r(Time, SharedDateText);
}
