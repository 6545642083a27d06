/* stdlib.h: floating-point numbers from text, correctly rounded. */

long long llabs(long long Value);
int strncasecmp(const char *Left, const char *Right, size_t Limit);
double __hornbeam_unmodelled_parsed_number(void);
int __hornbeam_unmodelled_parsed_errno(void);

/* More digits than these give an unmodelled value. With the exponents that do
   not plainly overflow or underflow, they bound the size of a Natural. */
#define MOST_PARSED_DIGITS 120
#define NATURAL_LIMBS 48

/* The least significant limb is first, and the last is not zero. */
struct Natural {
  int Size;
  unsigned Limbs[NATURAL_LIMBS];
};

static void multiplyNatural(struct Natural *N, unsigned Factor,
                            unsigned Addend) {
  unsigned long long Carry = Addend;
  for (int I = 0; I < N->Size; ++I) {
    Carry += (unsigned long long)N->Limbs[I] * Factor;
    N->Limbs[I] = (unsigned)Carry;
    Carry >>= 32;
  }
  if (Carry)
    N->Limbs[N->Size++] = (unsigned)Carry;
}

static int isNaturalBelow(const struct Natural *A, const struct Natural *B) {
  if (A->Size != B->Size)
    return A->Size < B->Size;
  for (int I = A->Size - 1; I >= 0; --I)
    if (A->Limbs[I] != B->Limbs[I])
      return A->Limbs[I] < B->Limbs[I];
  return 0;
}

/* One step of a long division in base 2. */
static int takeQuotientBit(struct Natural *Rest,
                           const struct Natural *Divisor) {
  int Bit = !isNaturalBelow(Rest, Divisor);
  long long Borrow = 0;
  for (int I = 0; Bit && I < Rest->Size; ++I) {
    Borrow +=
        (long long)Rest->Limbs[I] - (I < Divisor->Size ? Divisor->Limbs[I] : 0);
    Rest->Limbs[I] = (unsigned)Borrow;
    Borrow >>= 32;
  }
  while (Rest->Size > 0 && Rest->Limbs[Rest->Size - 1] == 0)
    --Rest->Size;
  multiplyNatural(Rest, 2, 0);
  return Bit;
}

/* What the text of a finite number says. */
struct Numeral {
  const char *Digits, *DigitsEnd;
  unsigned Base;
  long long Exponent;
};

enum ParsedType { ParsedFloat, ParsedDouble, ParsedLongDouble };

/* An unmodelled double does not stand for every long double. */
static int IsParsedNumberVague;

static double anyParsedNumber(void) {
  IsParsedNumberVague = 1;
  __hornbeam_errno = __hornbeam_unmodelled_parsed_errno();
  return __hornbeam_unmodelled_parsed_number();
}

/* The square is computed, so that it is unmodelled in another rounding mode. */
static double outOfRange(int IsLarge, enum ParsedType Type) {
  if (Type == ParsedLongDouble)
    return anyParsedNumber();
  __hornbeam_errno = ERANGE;
  double Extreme = IsLarge ? __DBL_MAX__ : __DBL_MIN__;
  return Extreme * Extreme;
}

static double powerOfTwo(int Exponent) {
  union {
    unsigned long long Bits;
    double Value;
  } Power = {(unsigned long long)(Exponent + 1023) << 52};
  return Power.Value;
}

/* Rounds Top / Bottom * 2^Twos. A long double is known only if a double holds
   it exactly. */
static double roundRatio(struct Natural *Top, struct Natural *Bottom, int Twos,
                         enum ParsedType Type) {
  int Precision = Type == ParsedFloat ? 24 : 53;
  int Greatest = Type == ParsedFloat ? 127 : 1023, Least = 1 - Greatest;
  for (; !isNaturalBelow(Top, Bottom); ++Twos)
    multiplyNatural(Bottom, 2, 0);
  for (; isNaturalBelow(Top, Bottom); --Twos)
    multiplyNatural(Top, 2, 0);
  int Width = Twos < Least ? Precision - (Least - Twos) : Precision;
  if (Width < 0)
    return outOfRange(0, Type);
  unsigned long long Significand = 0;
  for (int I = 0; I < Width; ++I)
    Significand = 2 * Significand + takeQuotientBit(Top, Bottom);
  int Half = takeQuotientBit(Top, Bottom), IsExact = !Half && Top->Size == 0;
  Significand += Half && (Top->Size != 0 || Significand % 2 != 0);
  if (Twos > Greatest || (Twos == Greatest && Type == ParsedLongDouble))
    return outOfRange(1, Type);
  if (Type == ParsedLongDouble && !IsExact)
    return anyParsedNumber();
  double Value = Significand * powerOfTwo(1 - Precision) *
                 powerOfTwo(Twos < Least ? Least : Twos);
  if (IsExact)
    return Value;
  if (Twos < Least)
    __hornbeam_errno = ERANGE;
  /* At the very limits, the target and the rounding mode decide. */
  if ((Twos == Least - 1 || Twos == Greatest) && (Significand + 1) >> Width)
    __hornbeam_errno = __hornbeam_unmodelled_parsed_errno();
  return Value;
}

static double valueOfNumeral(const struct Numeral *N, enum ParsedType Type) {
  struct Natural Top, Bottom;
  Top.Size = 0;
  Bottom.Size = Bottom.Limbs[0] = 1;
  int Count = 0, IsFraction = 0, Step = N->Base == 16 ? 4 : 1;
  long long Exponent = N->Exponent;
  for (const char *Next = N->Digits; Next != N->DigitsEnd; ++Next) {
    if (*Next == '.') {
      IsFraction = 1;
      continue;
    }
    multiplyNatural(&Top, N->Base, digitValue(*Next));
    Exponent -= IsFraction * Step;
    if (Top.Size != 0 && ++Count > MOST_PARSED_DIGITS)
      return anyParsedNumber();
  }
  if (Count == 0)
    return 0;
  long long Order = Exponent + Count * Step, Limit = 330 * Step;
  if (Order > Limit || Order < -Limit)
    return outOfRange(Order > 0, Type);
  if (N->Base == 10)
    for (long long Fives = llabs(Exponent); Fives > 0; --Fives)
      multiplyNatural(Exponent > 0 ? &Top : &Bottom, 5, 0);
  return roundRatio(&Top, &Bottom, (int)Exponent, Type);
}

static int startsNumeral(const char *Text, unsigned Base) {
  return digitValue(Text[*Text == '.']) < Base;
}

/* Returns the end of the numeral. */
static const char *scanNumeral(const char *Next, struct Numeral *N) {
  int IsHex =
      Next[0] == '0' && (Next[1] | ' ') == 'x' && startsNumeral(Next + 2, 16);
  N->Base = IsHex ? 16 : 10;
  N->Digits = Next += 2 * IsHex;
  for (int HasPoint = 0;
       digitValue(*Next) < N->Base || (*Next == '.' && !HasPoint); ++Next)
    HasPoint |= *Next == '.';
  N->DigitsEnd = Next;
  N->Exponent = 0;
  if ((*Next | ' ') != (IsHex ? 'p' : 'e'))
    return Next;
  int IsNegative = Next[1] == '-';
  Next += IsNegative || Next[1] == '+' ? 2 : 1;
  if (digitValue(*Next) >= 10)
    return N->DigitsEnd;
  /* It saturates beyond the length of any text. */
  long long Exponent = 0;
  for (; digitValue(*Next) < 10; ++Next)
    Exponent = Exponent < 1LL << 56 ? Exponent * 10 + (*Next - '0') : 1LL << 60;
  N->Exponent = IsNegative ? -Exponent : Exponent;
  return Next;
}

/* Moves *Text past an unsigned number, if one is there. */
static double scanMagnitude(const char **Text, enum ParsedType Type) {
  const char *Next = *Text;
  if (startsNumeral(Next, 10)) {
    struct Numeral N;
    *Text = scanNumeral(Next, &N);

    if (__hornbeam_is_concrete())
      return valueOfNumeral(&N, Type);
    return anyParsedNumber();
  }
  if (strncasecmp(Next, "inf", 3) == 0) {
    *Text += strncasecmp(Next, "infinity", 8) == 0 ? 8 : 3;
    return __builtin_inf();
  }
  if (strncasecmp(Next, "nan", 3) != 0)
    return 0;
  *Text = Next += 3;
  if (*Next != '(')
    return __builtin_nan("");
  do
    ++Next;
  while (digitValue(*Next) < 36 || *Next == '_');
  if (*Next == ')')
    *Text = Next + 1;
  return anyParsedNumber();
}

/* Another locale has another decimal point. */
static double parseFloatInOtherLocale(const char *Text, char **End) {
  size_t Length = strlen(Text), Used = __hornbeam_unmodelled_locale_length();
  if (End)
    *End = (char *)Text + (Used < Length ? Used : Length);
  return anyParsedNumber();
}

static double parseFloat(const char *Text, char **End, enum ParsedType Type) {
  if (hasOtherLocale())
    return parseFloatInOtherLocale(Text, End);
  const char *Start = Text;
  while (isspace(*Start))
    ++Start;
  int IsNegative = *Start == '-';
  Start += IsNegative || *Start == '+';
  const char *Next = Start;
  double Magnitude = scanMagnitude(&Next, Type);
  if (End)
    *End = (char *)(Next == Start ? Text : Next);
  if (Next != Start)
    return IsNegative ? -Magnitude : Magnitude;
  /* POSIX allows EINVAL. */
  __hornbeam_errno = __hornbeam_typically(__hornbeam_errno);
  return 0;
}

double MODEL(strtod)(const char *Text, char **End) {
  return parseFloat(Text, End, ParsedDouble);
}

float MODEL(strtof)(const char *Text, char **End) {
  return parseFloat(Text, End, ParsedFloat);
}

long double MODEL(strtold)(const char *Text, char **End) {
  IsParsedNumberVague = 0;
  double Value = parseFloat(Text, End, ParsedLongDouble);
  return IsParsedNumberVague ? __hornbeam_unmodelled_long_double_result()
                             : Value;
}

double MODEL(atof)(const char *Text) { return strtod(Text, 0); }
