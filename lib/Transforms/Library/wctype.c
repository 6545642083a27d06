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

static const char WideClassNames[12][7] = {"upper",  "lower", "alpha", "digit",
                                           "xdigit", "space", "print", "graph",
                                           "blank",  "cntrl", "punct", "alnum"};

/* The caller takes it for a number. As in glibc, that is an address. */
const void *MODEL(wctype)(const char *Name) {
  for (int I = 0; I < 12; ++I)
    if (strcmp(Name, WideClassNames[I]) == 0)
      return WideClassNames[I];
  return hasOtherLocale() ? otherLocaleTable() : 0;
}

#define TRY_CLASS(At, Test)                                                    \
  if (Class == WideClassNames[At])                                             \
  return Test((int)C)

int MODEL(iswctype)(WideOrEnd C, const void *Class) {
  if (!Class || C == END_OF_WIDE_FILE)
    return 0;
  if (isascii(C)) {
    /* A loop would need an invariant. */
    TRY_CLASS(0, UPPER);
    TRY_CLASS(1, LOWER);
    TRY_CLASS(2, ALPHA);
    TRY_CLASS(3, DIGIT);
    TRY_CLASS(4, XDIGIT);
    TRY_CLASS(5, SPACE);
    TRY_CLASS(6, PRINT);
    TRY_CLASS(7, GRAPH);
    TRY_CLASS(8, BLANK);
    TRY_CLASS(9, CNTRL);
    TRY_CLASS(10, PUNCT);
    TRY_CLASS(11, ALNUM);
  }
  return __hornbeam_unmodelled_locale_result();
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
