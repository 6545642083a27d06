/* The functions on wide characters give the host's results, or give up. */

#include "compare.h"
#include <locale.h>
#include <wchar.h>
#include <wctype.h>

static wchar_t *randomWideText(unsigned Longest) {
  static const wchar_t Alphabet[] = {'a', 'b', 'b', 'c', 127, 0x161, -5};
  unsigned Length = below(Longest + 1), Choices = below(2) ? 5 : 7;
  wchar_t *Text = calloc(Length + 1, sizeof *Text);
  for (unsigned I = 0; I < Length; ++I)
    Text[I] = Alphabet[below(Choices)];
  return Text;
}

static int sign(int Value) { return (Value > 0) - (Value < 0); }

static int Exact;

/* Both write to To, which starts as a copy of A. */
#define SAME_EFFECT(Name, ...)                                                 \
  do {                                                                         \
    wchar_t To[20], Expected[20];                                              \
    wcscpy(wmemset(To, '?', 20), A);                                           \
    __auto_type Host = Name(__VA_ARGS__);                                      \
    wmemcpy(Expected, To, 20);                                                 \
    wcscpy(wmemset(To, '?', 20), A);                                           \
    Unknowns = 0;                                                              \
    __auto_type Model = M(Name, __VA_ARGS__);                                  \
    CHECK(Unknowns || (Model == Host && !wmemcmp(To, Expected, 20)));          \
    Exact += !Unknowns;                                                        \
  } while (0)

static void texts(void) {
  wchar_t *A = randomWideText(8), *B = randomWideText(4);
  size_t Limit = below(10);
  SAME(wcslen, A), SAME(wcsnlen, A, Limit), SAME(wcschr, A, *B);
  CHECK(M(wcscmp, A, B) == sign(wcscmp(A, B)));
  CHECK(M(wcsncmp, A, B, Limit) == sign(wcsncmp(A, B, Limit)));
  SAME_EFFECT(wcscpy, To, B);
  SAME_EFFECT(wcscat, To, B);
  SAME_EFFECT(wcsncpy, To, B, Limit);
  SAME_EFFECT(wmemset, To, *B, Limit);
  SAME_EFFECT(wmemcpy, To, B, wcslen(B));
  SAME_EFFECT(wmemmove, To + 1, To, Limit);

  const char *Bytes = Case = randomText("abcd\xe9", 4);
  int Stores = below(4);
  SAME_EFFECT(mblen, Stores ? Bytes : 0, Limit);
  SAME_EFFECT(mbtowc, Stores ? To : 0, Bytes, Limit);
  SAME_EFFECT(mbstowcs, Stores ? To : 0, Bytes, Limit);
  SAME_EFFECT(wctomb, Stores ? (char *)To : 0, *B);
  SAME_EFFECT(wcstombs, Stores ? (char *)To : 0, B, Limit);
}

#define ALLOWS(Name, C) CHECK(GUESSING(Name(C), M(Name, C)) == Name(C))

static void characters(wint_t C) {
  static const char *Names[] = {"alnum",   "alpha",   "blank", "cntrl",
                                "digit",   "graph",   "lower", "print",
                                "punct",   "space",   "upper", "xdigit",
                                "tolower", "toupper", "alph",  ""};
  UnmodelledValues = 0;
  ALLOWS(iswalnum, C), ALLOWS(iswalpha, C), ALLOWS(iswblank, C);
  ALLOWS(iswcntrl, C), ALLOWS(iswgraph, C);
  ALLOWS(iswlower, C), ALLOWS(iswprint, C), ALLOWS(iswpunct, C);
  ALLOWS(iswspace, C), ALLOWS(iswupper, C), ALLOWS(iswxdigit, C);
  CHECK(!M(iswdigit, C) == !iswdigit(C));
  ALLOWS(towlower, C), ALLOWS(towupper, C);
  for (int I = 0; I < sizeof Names / sizeof *Names; ++I) {
    const char *Name = Case = Names[I];
    CHECK(!M(wctype, Name) == !wctype(Name));
    CHECK(!M(wctrans, Name) == !wctrans(Name));
    int IsIn = iswctype(C, wctype(Name));
    CHECK(GUESSING(IsIn, M(iswctype, C, M(wctype, Name))) == IsIn);
    wint_t Mapped = towctrans(C, wctrans(Name));
    CHECK(GUESSING(Mapped, M(towctrans, C, M(wctrans, Name))) == Mapped);
  }
  CHECK(C >= 128 || UnmodelledValues == 0);
}

/* Categories that do not exist are refused, whatever the name. */
static void locales(void) {
  static const char *Names[] = {0, "C", "POSIX"};
  int Category = (int)below(17) - 2;
  const char *Name = PICK(Names);
  errno = __hornbeam_errno = 99;
  char *Host = setlocale(Category, Name), *Model = M(setlocale, Category, Name);
  CHECK(Host ? !strcmp(Host, Model) : !Model);
  CHECK(errno == __hornbeam_errno);
  SAME(__ctype_get_mb_cur_max);
}

static void conventions(void) {
  struct lconv *Host = localeconv(), *Model = M(localeconv);
  for (int I = 0; I < 10; ++I)
    CHECK(!strcmp((&Host->decimal_point)[I], (&Model->decimal_point)[I]));
  CHECK(!memcmp(&Host->int_frac_digits, &Model->int_frac_digits,
                &Host->int_n_sign_posn - &Host->int_frac_digits + 1));
}

int main(void) {
  conventions();
  for (int C = -2; C < 1000; ++C)
    characters(C);
  for (int I = 0; I < 10000; ++I) {
    texts();
    locales();
  }
  CHECK(Exact > 80000 && Overlaps == 0);

  setlocale(LC_ALL, "C.UTF-8");
  M(setlocale, LC_ALL, "C.UTF-8");
  CHECK(GUESSING(MB_CUR_MAX - 1, M(__ctype_get_mb_cur_max)) == MB_CUR_MAX);
  for (int I = 0; I < 1000; ++I)
    texts();
}
