/* The formatter gives the host's text, or says that it does not. */

#include "compare.h"
#include <float.h>
#include <math.h>
#include <stdarg.h>

static void compare(const char *Format, ...) {
  char Host[128], Model[128];
  size_t Size = below(2) ? sizeof Host : below(12);
  memset(Host, '?', sizeof Host);
  memset(Model, '?', sizeof Model);
  Case = Format;
  /* The models leave the list as it was. */
  va_list List;
  va_start(List, Format);
  int Length = M(vsnprintf, Model, Size, Format, List);
  CHECK(M(vprintf, Format, List) == Length);
  CHECK(M(vfprintf, stdout, Format, List) == Length);
  CHECK(M(vdprintf, 1, Format, List) == Length);
  CHECK(M(vsprintf, malloc(Length + 1), Format, List) == Length);
  char *Block;
  CHECK(M(vasprintf, &Block, Format, List) == Length);
  CHECK(Size <= Length || memcmp(Block, Model, Length + 1) == 0);
  CHECK(vsnprintf(Host, Size, Format, List) == Length);
  CHECK(memcmp(Host, Model, sizeof Host) == 0);
  va_end(List);
}

static void randomDirective(void) {
  static const char *Widths[] = {"", "", "1", "5", "24", "*"};
  static const char *Precisions[] = {"", "", ".", ".0", ".3", ".23", ".*"};
  static const char *Sizes[] = {"", "hh", "h", "l", "ll", "q", "z", "j", "t"};
  const char *Width = PICK(Widths), *Precision = PICK(Precisions);
  char Conversion = "diuxXocs"[below(8)], Format[32];
  const char *Size = strchr("cs", Conversion) ? "" : PICK(Sizes);
  sprintf(Format, "a%%%%%%%s%s%s%s%c|%%d", randomText("-+ #0", 3), Width,
          Precision, Size, Conversion);

  int Stars = (*Width == '*') + !strcmp(Precision, ".*");
  int A = (int)below(40) - 20, B = (int)below(20) - 5;
#define WITH(Value)                                                            \
  (Stars == 2   ? compare(Format, A, B, Value, 42)                             \
   : Stars == 1 ? compare(Format, A, Value, 42)                                \
                : compare(Format, Value, 42))
  unsigned long long Value =
      below(4) ? randomBits() >> below(64) : (1ULL << below(64)) - below(2);
  Value = below(8) == 0 ? 0 : below(2) ? Value : -Value;
  if (Conversion == 's')
    WITH(randomText("xyz", 8));
  else if (!*Size || *Size == 'h')
    WITH((int)Value);
  else if (strchr("qj", *Size) || Size[1])
    WITH(Value);
  else
    WITH((long)Value);
}

static void randomFloat(void) {
  static const char *Amounts[] = {"",     "",   ".0",  "12",
                                  "20.1", ".3", ".17", ".40"};
  static const double Special[] = {0,    -0.0,     0.5,     2.5,
                                   9.5,  999999.5, 1e-5,    0.0001,
                                   1e22, 5e-324,   1.0 / 0, 0.0 / 0};
  char Format[32], Host[512], Model[512], Conversion = "aAeEfFgG"[below(8)];
  sprintf(Format, "%%%s%s%c",
          randomText(strchr("gG", Conversion) ? "-+ 0" : "-+ #0", 3),
          PICK(Amounts), Conversion);
  unsigned long long Bits = randomBits();
  double Value =
      below(2) ? PICK(Special) : (double)below(100000) / (1 << below(12));
  if (below(4) == 0)
    memcpy(&Value, &Bits, sizeof Value);
  CHECK(M(sprintf, Model, Case = Format, Value) ==
        sprintf(Host, Format, Value));
  CHECK(!strcmp(Host, Model));
  char *Block;
  CHECK(M(asprintf, &Block, Format, Value) == strlen(Host));
  CHECK(!strcmp(Host, Block));
}

/* Most have more digits than a double, and a few are beyond its range. */
static void randomLongDouble(void) {
  static const char *Formats[] = {"%Lf|%d",   "%.0Lf|%d",  "%+.25Le|%d",
                                  "%30Lg|%d", "%.21LG|%d", "%La|%d"};
  static const long double Special[] = {0,       -0.0,          0.5,     2.5,
                                        1.0 / 0, 0.0 / 0,       DBL_MAX, 1e400L,
                                        1e-400L, DBL_MIN / 3.0L};
  long double Value =
      below(4) == 0
          ? PICK(Special)
          : ldexpl((long long)randomBits() * 2.0L + below(2),
                   below(8) ? -(int)below(90) : (int)below(2200) - 1200);
  char Host[512], Model[512];
  Scrambles = 0;
  int Length = M(sprintf, Model, Case = PICK(Formats), Value, 42);
  int HostLength = sprintf(Host, Case, Value, 42);
  CHECK(Scrambles || (Length == HostLength && !strcmp(Host, Model)));
  CHECK(!Scrambles || Case[2] == 'a' || fabsl(Value) > DBL_MAX ||
        fabsl(Value) < 1e-300);
}

int main(void) {
  for (int I = 0; I < 5000; ++I)
    randomLongDouble();
  Scrambles = UnmodelledValues = 0;
  for (int I = 0; I < 30000; ++I)
    randomFloat();
  Outside = stdout;
  for (int I = 0; I < 100000; ++I)
    randomDirective();
  for (unsigned long long Power = 1, I = 0; I < 20; ++I, Power *= 10)
    compare("%llu %llu", Power - 1, Power);
  compare("%.2s", memcpy(malloc(2), "ab", 2));

  char Text[16];
  signed char Small[2] = {0, 9};
  int Plain;
  long long Large = -1;
  CHECK(M(snprintf, Text, 2, "a%hhnb%n%5d%lln", Small, &Plain, 1, &Large) == 7);
  CHECK(Small[0] == 1 && Small[1] == 9 && Plain == 2 && Large == 7);
  CHECK(M(sprintf, Text, "%s", "ab") == 2 && !strcmp(Text, "ab"));
  CHECK(M(printf, "%d", -1) == 2 && M(fprintf, stdout, "%d", 1) == 1);
  CHECK(M(dprintf, 2, "%x", 16) == 2);
  CHECK(M(printf, "%*d.", INT_MAX - 1, 1) == INT_MAX);
  CHECK(M(printf, "%*d.", INT_MAX, 1) == -1 && __hornbeam_errno == EOVERFLOW);
  CHECK(Unknowns == 0 && Scrambles == 0 && UnmodelledValues == 0);

  /* The arguments after an inexact conversion are still found. */
  CHECK(M(printf, "%f%p%s", 1.0, Text, "abc") == 7 + 7 + 3 && Scrambles == 0);
  M(snprintf, Text, sizeof Text, "%p%m%ls", Text, L"a");
  CHECK(Unknowns == 0 && Scrambles == 1);

  static const char *Refused[] = {"%1$d", "%*1$d", "%.*1$d",      "%Ld",
                                  "%llf", "%lc",   "%'d",         "%5%",
                                  "%",    "%b",    "%4294967297d"};
  for (int I = 0; I < sizeof Refused / sizeof *Refused; ++I) {
    M(sprintf, Text, Case = Refused[I]);
    CHECK(Unknowns == I + 1);
  }
}
