/* locale.h. The models know only the C locale: after a change to any other,
   what depends on it is unmodelled. */

int strcmp(const char *Left, const char *Right);
int __hornbeam_unmodelled_locale_result(void);
unsigned long __hornbeam_unmodelled_locale_length(void);

static void readEntries(void);

static int HasLeftCLocale;

static int hasOtherLocale(void) {
  return __hornbeam_uses("setlocale uselocale") ? HasLeftCLocale : 0;
}

static int inThisLocale(int InC) {
  if (__hornbeam_uses("setlocale uselocale"))
    if (hasOtherLocale())
      return __hornbeam_unmodelled_locale_result();
  return InC;
}

static const void *otherLocaleTable(void) {
  const void *Table = 0;
  __hornbeam_unknown(&Table, 0);
  return Table;
}

char *MODEL(setlocale)(int Category, const char *Name) {
  enum { LastCategory = 12 };
  if (Category < 0 || Category > LastCategory) {
    __hornbeam_errno = EINVAL;
    return 0;
  }
  if (Name && !*Name)
    readEntries();
  if (Name && strcmp(Name, "C") != 0 && strcmp(Name, "POSIX") != 0)
    HasLeftCLocale = 1;
  if (!HasLeftCLocale)
    return "C";
  __hornbeam_errno = __hornbeam_unmodelled_locale_result();
  return (char *)otherLocaleTable();
}

void *MODEL(uselocale)(void *Locale) {
  HasLeftCLocale |= Locale != 0;
  __hornbeam_unknown(&Locale, 0);
  return Locale;
}

struct Conventions {
  const char *Texts[10];
  char Amounts[14];
};

/* The C locale has only a decimal point. CHAR_MAX means "not available". */
struct Conventions *MODEL(localeconv)(void) {
  static struct Conventions Shared;
  if (hasOtherLocale()) {
    __hornbeam_unknown(&Shared, 0);
    return &Shared;
  }
  Shared = (struct Conventions){{".", "", "", "", "", "", "", "", "", ""}};
  __builtin_memset(Shared.Amounts, (char)-1 < 0 ? 127 : 255,
                   sizeof Shared.Amounts);
  return &Shared;
}
