/* time.h: strptime. The interpreter follows dates and times that are numbers,
   in the C locale. */

/* The fields that start a CalendarTime, in its order. */
static const struct ParsedField {
  char Conversion;
  int Digits, Least, Most, Origin;
} ParsedFields[] = {{'S', 2, 0, 61, 0}, {'M', 2, 0, 59, 0},
                    {'H', 2, 0, 23, 0}, {'d', 2, 1, 31, 0},
                    {'m', 2, 1, 12, 1}, {'Y', 4, 0, 9999, 1900}};
enum { FirstParsedDateField = 3, ParsedFieldCount = 6 };

/* ParsedFieldCount if there is none. */
static int parsedFieldOf(char Conversion) {
  int At = 0;
  while (At < ParsedFieldCount && ParsedFields[At].Conversion != Conversion)
    ++At;
  return At;
}

static int isNumericDateFormat(const char *Format) {
  for (; *Format; ++Format)
    if (*Format == '%' && parsedFieldOf(*++Format) == ParsedFieldCount &&
        *Format != 'F' && *Format != 'T' && *Format != 'R')
      return 0;
  return 1;
}

struct ParsedDate {
  int Values[ParsedFieldCount], IsSet[ParsedFieldCount];
};

/* These return the rest of the text, or null if it does not match. */

static const char *parseDateField(const char *Text, int At,
                                  struct ParsedDate *Date) {
  const struct ParsedField *Field = &ParsedFields[At];
  while (isspace(*Text))
    ++Text;
  int Value = 0, Count = 0;
  /* glibc stops early if one more digit would be too much. */
  while (Count < Field->Digits && Value * 10 <= Field->Most && isdigit(*Text))
    Value = Value * 10 + *Text++ - '0', ++Count;
  if (Count == 0 || Value < Field->Least || Value > Field->Most)
    return 0;
  Date->Values[At] = Value - Field->Origin;
  Date->IsSet[At] = 1;
  return Text;
}

static const char *parseDate(const char *Text, const char *Format,
                             struct ParsedDate *Date) {
  /* Where the caller's format goes on, during an expansion. */
  const char *Rest = 0;
  while (Text && (*Format || Rest)) {
    if (!*Format) {
      Format = Rest;
      Rest = 0;
    } else if (isspace(*Format)) {
      for (++Format; isspace(*Text);)
        ++Text;
    } else if (*Format != '%') {
      Text = *Text == *Format++ ? Text + 1 : 0;
    } else if (expandDateConversion(Format[1])) {
      Rest = Format + 2;
      Format = expandDateConversion(Format[1]);
    } else {
      Text = parseDateField(Text, parsedFieldOf(Format[1]), Date);
      Format += 2;
    }
  }
  return Text;
}

/* POSIX does not say what a failure leaves, or what follows from a date, nor
   whether those fields are written at all. */
static void storeParsedDate(const struct ParsedDate *Date, int IsValid,
                            struct CalendarTime *T) {
  for (int At = 0; At < ParsedFieldCount; ++At) {
    if (!Date->IsSet[At])
      continue;
    if (IsValid)
      ((int *)T)[At] = Date->Values[At];
    else
      forgetBytes((int *)T + At, sizeof(int));
    if (IsValid && At >= FirstParsedDateField) {
      forgetBytes(&T->Weekday, sizeof T->Weekday);
      forgetBytes(&T->DayOfYear, sizeof T->DayOfYear);
    }
  }
}

char *MODEL(strptime)(const char *Text, const char *Format,
                      struct CalendarTime *T) {
  size_t Length = strlen(Text);
  strlen(Format);
  __hornbeam_require_writable(T, sizeof *T);
  if (__hornbeam_is_concrete())
    if (!hasOtherLocale() && isNumericDateFormat(Format)) {
      struct ParsedDate Date = {0};
      const char *Rest = parseDate(Text, Format, &Date);
      storeParsedDate(&Date, Rest != 0, T);
      return (char *)Rest;
    }
  forgetBytes(T, __builtin_offsetof(struct CalendarTime, Zone));
  /* %s reads the time zone. Forgotten bytes could not keep a pointer. */
  if (__hornbeam_unmodelled_local_time()) {
    T->Zone = anyZoneName();
    tzset();
  }
  size_t Taken = __hornbeam_unmodelled_local_seconds();
  return Taken <= Length ? (char *)Text + Taken : 0;
}
