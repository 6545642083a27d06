/* time.h: strftime. The interpreter has the text of the C locale, for plain
   conversions of fields that are in their range. */

static const char WeekdayNames[7][10] = {"Sunday",    "Monday",   "Tuesday",
                                         "Wednesday", "Thursday", "Friday",
                                         "Saturday"};
static const char MonthNames[12][10] = {
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};

/* Null unless the conversion stands for several others. */
static const char *expandDateConversion(char Conversion) {
  switch (Conversion) {
  case 'c':
    return "%a %b %e %H:%M:%S %Y";
  case 'D':
  case 'x':
    return "%m/%d/%y";
  case 'F':
    return "%Y-%m-%d";
  case 'r':
    return "%I:%M:%S %p";
  case 'R':
    return "%H:%M";
  case 'T':
  case 'X':
    return "%H:%M:%S";
  }
  return 0;
}

/* A field is read only where it is needed, since the others may be unwritten.
 */
static int dateField(struct Printer *P, long Value, int Least, int Most) {
  if (Value >= Least && Value <= Most)
    return Value;
  P->IsInexact = 1;
  return Least;
}

/* Libraries pad the years that do not have four digits in different ways. */
#define DATE_YEAR (1900 + dateField(P, T->Year, -899, 8098))
#define DATE_MONTH dateField(P, T->Month, 0, 11)
#define DATE_HOUR dateField(P, T->Hour, 0, 23)
#define DATE_WEEKDAY dateField(P, T->Weekday, 0, 6)
#define DATE_DAYS_SINCE_MONDAY ((DATE_WEEKDAY + 6) % 7)
#define DATE_DAY_OF_YEAR dateField(P, T->DayOfYear, 0, 365)

static void printDateNumber(struct Printer *P, int Value, int Width,
                            char Padding) {
  int Digits = atLeast(countDigits(Value, 10), 1);
  printRepeated(P, Padding, atLeast(Width - Digits, 0));
  printDigits(P, Value, 10, Digits, 0);
}

static void printDateName(struct Printer *P, const char *Name, size_t Limit) {
  printText(P, Name, strnlen(Name, Limit));
}

static int daysInYear(int Year) {
  return daysToMonth(Year + 1, 0) - daysToMonth(Year, 0);
}

/* In ISO 8601, a week belongs to the year of its Thursday. */
static void printIsoWeek(struct Printer *P, char Conversion,
                         const struct CalendarTime *T) {
  int Year = DATE_YEAR;
  int Thursday = DATE_DAY_OF_YEAR - DATE_DAYS_SINCE_MONDAY + 3;
  if (Thursday < 0)
    Thursday += daysInYear(--Year);
  else if (Thursday >= daysInYear(Year))
    Thursday -= daysInYear(Year++);
  printDateNumber(P,
                  Conversion == 'G'   ? Year
                  : Conversion == 'g' ? Year % 100
                                      : Thursday / 7 + 1,
                  2, '0');
}

static void printZoneOffset(struct Printer *P, const struct CalendarTime *T) {
  if (T->IsSummer < 0)
    return;
  int Seconds = dateField(P, T->Offset, -SECONDS_IN_DAY, SECONDS_IN_DAY);
  int Minutes = abs(Seconds) / 60;
  printText(P, Seconds < 0 ? "-" : "+", 1);
  printDateNumber(P, Minutes / 60 * 100 + Minutes % 60, 4, '0');
}

static void printDatePart(struct Printer *P, char Conversion,
                          const struct CalendarTime *T) {
  switch (Conversion) {
  case 'a':
  case 'A':
    return printDateName(P, WeekdayNames[DATE_WEEKDAY],
                         Conversion == 'A' ? -1 : 3);
  case 'b':
  case 'B':
  case 'h':
    return printDateName(P, MonthNames[DATE_MONTH], Conversion == 'B' ? -1 : 3);
  case 'C':
    return printDateNumber(P, DATE_YEAR / 100, 2, '0');
  case 'd':
  case 'e':
    return printDateNumber(P, dateField(P, T->Day, 0, 31), 2,
                           Conversion == 'd' ? '0' : ' ');
  case 'g':
  case 'G':
  case 'V':
    return printIsoWeek(P, Conversion, T);
  case 'H':
    return printDateNumber(P, DATE_HOUR, 2, '0');
  case 'I':
    return printDateNumber(P, (DATE_HOUR + 11) % 12 + 1, 2, '0');
  case 'j':
    return printDateNumber(P, DATE_DAY_OF_YEAR + 1, 3, '0');
  case 'm':
    return printDateNumber(P, DATE_MONTH + 1, 2, '0');
  case 'M':
    return printDateNumber(P, dateField(P, T->Minute, 0, 59), 2, '0');
  case 'n':
    return printText(P, "\n", 1);
  case 'p':
    return printText(P, DATE_HOUR < 12 ? "AM" : "PM", 2);
  case 'S':
    return printDateNumber(P, dateField(P, T->Second, 0, 60), 2, '0');
  case 't':
    return printText(P, "\t", 1);
  case 'u':
    return printDateNumber(P, DATE_DAYS_SINCE_MONDAY + 1, 1, '0');
  case 'U':
    return printDateNumber(P, (DATE_DAY_OF_YEAR + 7 - DATE_WEEKDAY) / 7, 2,
                           '0');
  case 'w':
    return printDateNumber(P, DATE_WEEKDAY, 1, '0');
  case 'W':
    return printDateNumber(
        P, (DATE_DAY_OF_YEAR + 7 - DATE_DAYS_SINCE_MONDAY) / 7, 2, '0');
  case 'y':
    return printDateNumber(P, DATE_YEAR % 100, 2, '0');
  case 'Y':
    return printDateNumber(P, DATE_YEAR, 4, '0');
  case 'z':
    return printZoneOffset(P, T);
  case 'Z':
    /* Without a name here, glibc takes that of the local time zone. */
    if (T->Zone && *T->Zone)
      return printDateName(P, T->Zone, -1);
    break;
  case '%':
    return printText(P, "%", 1);
  }
  P->IsInexact = 1;
}

static void printDate(struct Printer *P, const char *Format,
                      const struct CalendarTime *T) {
  /* Where the caller's format goes on, during an expansion. */
  const char *Rest = 0;
  while (!P->IsInexact && (*Format || Rest)) {
    if (!*Format) {
      Format = Rest;
      Rest = 0;
    } else if (*Format != '%') {
      printText(P, Format++, 1);
    } else if (expandDateConversion(Format[1])) {
      Rest = Format + 2;
      Format = expandDateConversion(Format[1]);
    } else {
      printDatePart(P, Format[1], T);
      Format += Format[1] ? 2 : 1;
    }
  }
}

/* Only the effects are known. */
static size_t printSomeDate(char *Buffer, size_t Size, const char *Format,
                            const struct CalendarTime *T) {
  /* It may read any number, and only %Z follows a pointer. */
  if (__hornbeam_typically(0)) {
    __hornbeam_require_initialised(T, 9 * sizeof(int));
    __hornbeam_require_initialised(&T->Offset, sizeof T->Offset);
  }
  if (memchr(Format, 'Z', strlen(Format)))
    __hornbeam_unknown(T, 0);
  if (Size == 0)
    return 0;
  size_t Length = __builtin_elementwise_min(
      (size_t)__hornbeam_unmodelled_local_seconds(), Size - 1);
  __hornbeam_scramble(Buffer, Length + 1);
  /* A text that does not fit gives 0, and no terminator. */
  char Rubbish = __hornbeam_unmodelled_local_time();
  Buffer[Length] = Rubbish & -(Length == 0);
  return Length;
}

size_t MODEL(strftime)(char *Buffer, size_t Size, const char *Format,
                       const struct CalendarTime *T) {
  tzset();
  __hornbeam_require_readable(T, sizeof *T);
  if (__hornbeam_is_concrete()) {
    struct Printer Measure = {.IsInexact = hasOtherLocale()};
    printDate(&Measure, Format, T);
    if (!Measure.IsInexact && Measure.Length >= Size) {
      forgetBytes(Buffer, Size);
      return 0;
    }
    if (!Measure.IsInexact) {
      printDate(&(struct Printer){.Buffer = Buffer, .Room = Size}, Format, T);
      Buffer[Measure.Length] = 0;
      return Measure.Length;
    }
  }
  return printSomeDate(Buffer, Size, Format, T);
}
