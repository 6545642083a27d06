/* stdio.h: the text of a double for printf, without its sign and padding. Ties
   round to even. */

#define MOST_FLOAT_PRECISION 1000
#define MOST_FLOAT_TEXT (MOST_FLOAT_PRECISION + 320)

/* Digits, least significant first, of which Scale follow the point. */
struct PrintedDecimal {
  char Digits[800];
  int Count, Scale;
};

static void multiplyPrinted(struct PrintedDecimal *N, unsigned Factor,
                            unsigned long long Carry) {
  int I = 0;
  for (; I < N->Count || Carry != 0; ++I, Carry /= 10) {
    if (I < N->Count)
      Carry += (unsigned long long)N->Digits[I] * Factor;
    N->Digits[I] = Carry % 10;
  }
  N->Count = I;
}

/* Makes N exactly Mantissa times two to the Exponent. */
static void expandPrinted(struct PrintedDecimal *N, unsigned long long Mantissa,
                          int Exponent) {
  N->Count = N->Scale = 0;
  if (Mantissa == 0)
    return;
  for (; Mantissa % 2 == 0; Mantissa /= 2)
    ++Exponent;
  multiplyPrinted(N, 1, Mantissa);
  N->Scale = Exponent < 0 ? -Exponent : 0;
  for (int Left = Exponent < 0 ? -Exponent : Exponent; Left > 0;) {
    unsigned Factor = 1;
    for (int I = 0; I < 13 && Left > 0; ++I, --Left)
      Factor *= Exponent < 0 ? 5 : 2;
    multiplyPrinted(N, Factor, 0);
  }
}

/* The digit that is worth ten to this power. */
static int printedDigit(const struct PrintedDecimal *N, int Power) {
  int At = Power + N->Scale;
  return At >= 0 && At < N->Count ? N->Digits[At] : 0;
}

static int leadingPower(const struct PrintedDecimal *N) {
  return N->Count == 0 ? 0 : N->Count - 1 - N->Scale;
}

/* Rounds to a multiple of ten to this power. */
static void roundPrinted(struct PrintedDecimal *N, int Power) {
  int Dropped = Power + N->Scale;
  if (Dropped <= 0)
    return;
  int Next = printedDigit(N, Power - 1), BreaksTie = printedDigit(N, Power) % 2;
  for (int I = 0; I < Dropped - 1 && I < N->Count; ++I)
    BreaksTie |= N->Digits[I] != 0;
  N->Count = N->Count > Dropped ? N->Count - Dropped : 0;
  if (N->Count != 0)
    __builtin_memmove(N->Digits, N->Digits + Dropped, N->Count);
  N->Scale = -Power;
  multiplyPrinted(N, 1, Next > 5 || (Next == 5 && BreaksTie));
}

/* These append to Text, and return its new length. */

static int appendExponent(char *Text, int Length, char Letter, int Exponent,
                          int LeastPower) {
  Text[Length++] = Letter;
  Text[Length++] = Exponent < 0 ? '-' : '+';
  int Magnitude = Exponent < 0 ? -Exponent : Exponent;
  for (int Power = 1000; Power != 0; Power /= 10)
    if (Magnitude >= Power || Power <= LeastPower)
      Text[Length++] = '0' + Magnitude / Power % 10;
  return Length;
}

/* Conversion is e, f or g, and a negative precision is none. */
static int appendDecimal(char *Text, unsigned long long Mantissa, int Exponent,
                         char Conversion, int Precision, int IsAlternate) {
  struct PrintedDecimal N;
  expandPrinted(&N, Mantissa, Exponent);
  if (Precision < 0)
    Precision = 6;
  if (Conversion == 'g' && Precision > 0)
    --Precision;
  roundPrinted(&N, (Conversion == 'f' ? 0 : leadingPower(&N)) - Precision);
  int Leading = leadingPower(&N), IsScientific = Conversion == 'e';
  if (Conversion == 'g') {
    IsScientific = Leading < -4 || Leading > Precision;
    Precision -= IsScientific ? 0 : Leading;
  }
  int Unit = IsScientific ? Leading : 0, Length = 0;
  if (Conversion == 'g' && !IsAlternate)
    while (Precision > 0 && printedDigit(&N, Unit - Precision) == 0)
      --Precision;
  for (int Power = Leading > Unit ? Leading : Unit; Power >= Unit - Precision;
       --Power) {
    Text[Length++] = '0' + printedDigit(&N, Power);
    if (Power == Unit && (Precision > 0 || IsAlternate))
      Text[Length++] = '.';
  }
  return IsScientific ? appendExponent(Text, Length, 'e', Leading, 10) : Length;
}

/* What follows the 0x. */
static int appendHexadecimal(char *Text, unsigned long long Mantissa,
                             int Exponent, int Precision, int IsAlternate) {
  enum { Fraction = 13 };
  Exponent = Mantissa == 0 ? 0 : Exponent + 4 * Fraction;
  if (Precision < 0)
    for (Precision = 0; Mantissa << (12 + 4 * Precision - 1) << 1 != 0;)
      ++Precision;
  if (Precision < Fraction) {
    int Dropped = 4 * (Fraction - Precision);
    Mantissa += (1ULL << (Dropped - 1)) - 1 + (Mantissa >> Dropped & 1);
  }
  int Length = 0;
  for (int I = 0; I <= Precision; ++I) {
    int Digit = I > Fraction ? 0 : Mantissa >> 4 * (Fraction - I) & 15;
    Text[Length++] = Digit < 10 ? '0' + Digit : 'a' + Digit - 10;
    if (I == 0 && (Precision > 0 || IsAlternate))
      Text[Length++] = '.';
  }
  return appendExponent(Text, Length, 'p', Exponent, 1);
}
