/* ctype.h, in the C locale. */

static int hasOtherLocale(void);
static int inThisLocale(int InC);

/* All locales agree on the classes of ASCII, though not on its case pairs. */
static int classInThisLocale(int C, int InC) {
  if (hasOtherLocale() && (C < -1 || C > 127))
    return inThisLocale(InC);
  return InC;
}

#define IN(C, Low, High) ((C) >= (Low) && (C) <= (High))
#define UPPER(C) IN(C, 'A', 'Z')
#define LOWER(C) IN(C, 'a', 'z')
#define DIGIT(C) IN(C, '0', '9')
#define ALPHA(C) (UPPER(C) || LOWER(C))
#define ALNUM(C) (ALPHA(C) || DIGIT(C))
#define XDIGIT(C) (DIGIT(C) || IN(C, 'a', 'f') || IN(C, 'A', 'F'))
#define SPACE(C) ((C) == ' ' || IN(C, '\t', '\r'))
#define BLANK(C) ((C) == ' ' || (C) == '\t')
#define PRINT(C) IN(C, ' ', '~')
#define GRAPH(C) IN(C, '!', '~')
#define PUNCT(C) (GRAPH(C) && !ALNUM(C))
#define CNTRL(C) (IN(C, 0, 31) || (C) == 127)

/* "True" is glibc's bit for the class, so that a program which compares it with
   1 is not proved right. */
int MODEL(isupper)(int C) { return classInThisLocale(C, UPPER(C) ? 0x100 : 0); }
int MODEL(islower)(int C) { return classInThisLocale(C, LOWER(C) ? 0x200 : 0); }
int MODEL(isalpha)(int C) { return classInThisLocale(C, ALPHA(C) ? 0x400 : 0); }
int MODEL(isdigit)(int C) { return DIGIT(C) ? 0x800 : 0; }
int MODEL(isxdigit)(int C) { return XDIGIT(C) ? 0x1000 : 0; }
int MODEL(isspace)(int C) {
  return classInThisLocale(C, SPACE(C) ? 0x2000 : 0);
}
int MODEL(isprint)(int C) {
  return classInThisLocale(C, PRINT(C) ? 0x4000 : 0);
}
int MODEL(isgraph)(int C) {
  return classInThisLocale(C, GRAPH(C) ? 0x8000 : 0);
}
int MODEL(isblank)(int C) { return classInThisLocale(C, BLANK(C) ? 0x1 : 0); }
int MODEL(iscntrl)(int C) { return classInThisLocale(C, CNTRL(C) ? 0x2 : 0); }
int MODEL(ispunct)(int C) { return classInThisLocale(C, PUNCT(C) ? 0x4 : 0); }
int MODEL(isalnum)(int C) { return classInThisLocale(C, ALNUM(C) ? 0x8 : 0); }

/* glibc maps a negative char other than EOF to its unsigned value. */
#define AS_BYTE(C) (IN(C, -128, -2) ? (C) + 256 : (C))
#define TO_UPPER(C) (LOWER(C) ? (C) - 'a' + 'A' : AS_BYTE(C))
#define TO_LOWER(C) (UPPER(C) ? (C) - 'A' + 'a' : AS_BYTE(C))
int MODEL(toupper)(int C) { return inThisLocale(TO_UPPER(C)); }
int MODEL(tolower)(int C) { return inThisLocale(TO_LOWER(C)); }

int MODEL(isascii)(int C) { return (C & ~0x7f) == 0; }
int MODEL(toascii)(int C) { return C & 0x7f; }

/* glibc's macros index these tables from -128 to 255. */
#define FOUR(F, C) F(C), F(C + 1), F(C + 2), F(C + 3)
#define SIXTEEN(F, C)                                                          \
  FOUR(F, C), FOUR(F, C + 4), FOUR(F, C + 8), FOUR(F, C + 12)
#define SIXTY_FOUR(F, C)                                                       \
  SIXTEEN(F, C), SIXTEEN(F, C + 16), SIXTEEN(F, C + 32), SIXTEEN(F, C + 48)
#define HALF(F, C) SIXTY_FOUR(F, C), SIXTY_FOUR(F, C + 64)
#define ITSELF(C) (C)

#define CLASSES(C)                                                             \
  (UPPER(C) << 8 | LOWER(C) << 9 | ALPHA(C) << 10 | DIGIT(C) << 11 |           \
   XDIGIT(C) << 12 | SPACE(C) << 13 | PRINT(C) << 14 | GRAPH(C) << 15 |        \
   BLANK(C) | CNTRL(C) << 1 | PUNCT(C) << 2 | ALNUM(C) << 3)

static const void *otherLocaleTable(void);

const unsigned short *const *MODEL(__ctype_b_loc)(void) {
  static const unsigned short Table[384] = {[128] = HALF(CLASSES, 0)};
  static const unsigned short *const Zero = Table + 128;
  return hasOtherLocale() ? otherLocaleTable() : &Zero;
}

const int *const *MODEL(__ctype_toupper_loc)(void) {
  static const int Table[384] = {HALF(AS_BYTE, -128), HALF(TO_UPPER, 0),
                                 HALF(ITSELF, 128)};
  static const int *const Zero = Table + 128;
  return hasOtherLocale() ? otherLocaleTable() : &Zero;
}

const int *const *MODEL(__ctype_tolower_loc)(void) {
  static const int Table[384] = {HALF(AS_BYTE, -128), HALF(TO_LOWER, 0),
                                 HALF(ITSELF, 128)};
  static const int *const Zero = Table + 128;
  return hasOtherLocale() ? otherLocaleTable() : &Zero;
}
