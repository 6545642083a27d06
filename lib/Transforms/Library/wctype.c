/* wctype.h. ASCII is as in ctype.h, and other characters are unmodelled. */

typedef __WINT_TYPE__ WideOrEnd;

#define END_OF_WIDE_FILE ((WideOrEnd) - 1)

#define WIDE_CLASS(Narrow)                                                     \
  (isascii(C) || C == END_OF_WIDE_FILE                                         \
       ? Narrow(C)                                                             \
       : __hornbeam_unmodelled_locale_result())

int MODEL(iswalnum)(WideOrEnd C) { return WIDE_CLASS(isalnum); }
int MODEL(iswalpha)(WideOrEnd C) { return WIDE_CLASS(isalpha); }
int MODEL(iswblank)(WideOrEnd C) { return WIDE_CLASS(isblank); }
int MODEL(iswcntrl)(WideOrEnd C) { return WIDE_CLASS(iscntrl); }
int MODEL(iswgraph)(WideOrEnd C) { return WIDE_CLASS(isgraph); }
int MODEL(iswlower)(WideOrEnd C) { return WIDE_CLASS(islower); }
int MODEL(iswprint)(WideOrEnd C) { return WIDE_CLASS(isprint); }
int MODEL(iswpunct)(WideOrEnd C) { return WIDE_CLASS(ispunct); }
int MODEL(iswspace)(WideOrEnd C) { return WIDE_CLASS(isspace); }
int MODEL(iswupper)(WideOrEnd C) { return WIDE_CLASS(isupper); }
int MODEL(iswxdigit)(WideOrEnd C) { return WIDE_CLASS(isxdigit); }

/* Whether glibc gives the bit or 1 depends on how it was compiled. */
int MODEL(iswdigit)(WideOrEnd C) { return __hornbeam_with_sign(DIGIT(C)); }

WideOrEnd MODEL(towlower)(WideOrEnd C) { return WIDE_CLASS(tolower); }
WideOrEnd MODEL(towupper)(WideOrEnd C) { return WIDE_CLASS(toupper); }

/* In the order of their bits in glibc's table, once its bytes are swapped. */
static const char WideClassNames[12][7] = {"upper",  "lower", "alpha", "digit",
                                           "xdigit", "space", "print", "graph",
                                           "blank",  "cntrl", "punct", "alnum"};

/* A class is its place in that list, from 1. */
unsigned long MODEL(wctype)(const char *Name) {
  for (int I = 0; I < 12; ++I)
    if (strcmp(Name, WideClassNames[I]) == 0)
      return I + 1;
  return hasOtherLocale() ? __hornbeam_unmodelled_locale_length() : 0;
}

int MODEL(iswctype)(WideOrEnd C, unsigned long Class) {
  if (Class == 0 || C == END_OF_WIDE_FILE)
    return 0;
  if (Class > 12 || !isascii(C))
    return __hornbeam_unmodelled_locale_result();
  int Classes = CLASSES(C);
  return (Classes >> 8 | Classes << 8) >> (Class - 1) & 1;
}

static const int ToLowerMapping, ToUpperMapping = 1;

const int *MODEL(wctrans)(const char *Name) {
  if (strcmp(Name, "tolower") == 0)
    return &ToLowerMapping;
  if (strcmp(Name, "toupper") == 0)
    return &ToUpperMapping;
  return hasOtherLocale() ? otherLocaleTable() : 0;
}

WideOrEnd MODEL(towctrans)(WideOrEnd C, const int *Mapping) {
  return !Mapping                     ? C
         : Mapping == &ToLowerMapping ? towlower(C)
         : Mapping == &ToUpperMapping ? towupper(C)
                                      : __hornbeam_unmodelled_locale_result();
}
