/* stdio.h: the printf family. Text for a stream is only measured, and that
   takes no branch on the numbers which are printed. */

size_t strnlen(const char *Text, size_t Limit);
unsigned __hornbeam_unmodelled_printed_length(void);
int __hornbeam_unmodelled_printf_result(void);
int __hornbeam_unmodelled_printf_errno(void);

typedef __builtin_va_list ArgumentList;

struct Printer {
  /* Characters go to the buffer while Length is less than Room. */
  char *Buffer;
  unsigned long long Room, Length;
  int IsStream, IsInexact;
};

struct Directive {
  int IsLeft, IsAlternate, PadsWithZeros, HasPlus, HasSpace;
  /* A negative precision is none. */
  long long Width, Precision;
  /* 0, 'h', 'l', 'L', 'H' for hh, or 'q' for ll. */
  char Size;
  char Conversion;
};

static long long atLeast(long long Value, long long Least) {
  return __builtin_elementwise_max(Value, Least);
}

static void printRepeated(struct Printer *P, char Character, long long Count) {
  if (P->Room != 0)
    for (long long I = 0; I < Count && P->Length + I < P->Room; ++I)
      P->Buffer[P->Length + I] = Character;
  P->Length += Count;
}

static void printText(struct Printer *P, const char *Text, size_t Count) {
  if (P->Room != 0)
    for (size_t I = 0; I < Count && P->Length + I < P->Room; ++I)
      P->Buffer[P->Length + I] = Text[I];
  P->Length += Count;
}

static void printField(struct Printer *P, const struct Directive *D,
                       const char *Text, size_t Count) {
  long long Padding = atLeast(D->Width, Count) - Count;
  printRepeated(P, ' ', Padding & -!D->IsLeft);
  printText(P, Text, Count);
  printRepeated(P, ' ', Padding & -D->IsLeft);
}

/* Zero has none. The number of iterations depends only on the base. */
static int countDigits(unsigned long long Value, unsigned Base) {
  int Count = Value != 0;
  for (unsigned long long Power = 1; Power <= -1ULL / Base;) {
    Power *= Base;
    Count += Value >= Power;
  }
  return Count;
}

static void printDigits(struct Printer *P, unsigned long long Value,
                        unsigned Base, int Count, char Ten) {
  if (P->Room != 0)
    for (int I = Count - 1; I >= 0; --I, Value /= Base) {
      int Digit = Value % Base;
      if (P->Length + I < P->Room)
        P->Buffer[P->Length + I] = Digit < 10 ? '0' + Digit : Ten + Digit - 10;
    }
  P->Length += Count;
}

static long long nextSigned(ArgumentList *Arguments, char Size) {
  if (Size == 'q')
    return __builtin_va_arg(*Arguments, long long);
  if (Size == 'l')
    return __builtin_va_arg(*Arguments, long);
  int Value = __builtin_va_arg(*Arguments, int);
  return Size == 'H' ? (signed char)Value : Size == 'h' ? (short)Value : Value;
}

static unsigned long long nextUnsigned(ArgumentList *Arguments, char Size) {
  if (Size == 'q')
    return __builtin_va_arg(*Arguments, unsigned long long);
  if (Size == 'l')
    return __builtin_va_arg(*Arguments, unsigned long);
  unsigned Value = __builtin_va_arg(*Arguments, unsigned);
  return Size == 'H'   ? (unsigned char)Value
         : Size == 'h' ? (unsigned short)Value
                       : Value;
}

/* The parts are spaces, a sign or 0x, zeros, digits and spaces again. */
static void printInteger(struct Printer *P, const struct Directive *D,
                         ArgumentList *Arguments) {
  char Conversion = D->Conversion;
  unsigned Base = Conversion == 'x' || Conversion == 'X' ? 16
                  : Conversion == 'o'                    ? 8
                                                         : 10;
  unsigned long long Magnitude;
  char Prefix[2];
  int PrefixLength;
  if (Conversion == 'd' || Conversion == 'i') {
    long long Value = nextSigned(Arguments, D->Size);
    int IsNegative = Value < 0;
    Magnitude = (unsigned long long)(Value ^ -IsNegative) + IsNegative;
    Prefix[0] =
        D->HasPlus ? (IsNegative ? '-' : '+') : (IsNegative ? '-' : ' ');
    PrefixLength = IsNegative | D->HasPlus | D->HasSpace;
  } else {
    Magnitude = nextUnsigned(Arguments, D->Size);
    Prefix[0] = '0';
    Prefix[1] = Conversion;
    PrefixLength = D->IsAlternate && Base == 16 ? 2 * (Magnitude != 0) : 0;
  }

  int Digits = countDigits(Magnitude, Base);
  long long Zeros = atLeast((D->Precision < 0 ? 1 : D->Precision) - Digits,
                            D->IsAlternate && Base == 8);
  if (D->PadsWithZeros && !D->IsLeft && D->Precision < 0)
    Zeros = atLeast(D->Width - PrefixLength - Digits, Zeros);
  long long Padding = atLeast(D->Width - PrefixLength - Zeros - Digits, 0);

  printRepeated(P, ' ', Padding & -!D->IsLeft);
  printText(P, Prefix, PrefixLength);
  printRepeated(P, '0', Zeros);
  printDigits(P, Magnitude, Base, Digits, Conversion == 'X' ? 'A' : 'a');
  printRepeated(P, ' ', Padding & -D->IsLeft);
}

/* Nothing more is written, since its place would be unmodelled. */
static void printInexact(struct Printer *P) {
  P->IsInexact = 1;
  P->Room = 0;
  P->Length += __hornbeam_unmodelled_printed_length();
}

/* A finite one is Mantissa times two to the Exponent. Of the others, infinity
   has a mantissa of zero. */
struct FloatParts {
  int IsNegative, IsFinite, Exponent;
  unsigned long long Mantissa;
};

static void splitDouble(double Value, struct FloatParts *Parts) {
  unsigned long long Bits;
  __builtin_memcpy(&Bits, &Value, sizeof Bits);
  int Biased = Bits >> 52 & 2047;
  Parts->IsNegative = Bits >> 63;
  Parts->IsFinite = Biased != 2047;
  Parts->Exponent = (Biased ? Biased : 1) - 1075;
  Parts->Mantissa = Bits & ((1ULL << 52) - 1);
  if (Parts->IsFinite && Biased != 0)
    Parts->Mantissa |= 1ULL << 52;
}

/* Fails unless it has at most 64 digits, and is in the range of a double. */
static int splitLongDouble(long double Value, struct FloatParts *Parts) {
  double Near = Value;
  splitDouble(Near, Parts);
  if (Near == Value || Value != Value)
    return 1;
#if __LDBL_MANT_DIG__ == 64
  struct {
    unsigned long long Mantissa;
    unsigned short SignAndExponent;
  } Bits;
  __builtin_memcpy(&Bits, &Value, 10);
  Parts->Mantissa = Bits.Mantissa;
  Parts->Exponent = (Bits.SignAndExponent & 32767) - 16446;
  return Parts->IsFinite && Parts->Exponent >= -1074;
#else
  return 0;
#endif
}

static void printExactFloat(struct Printer *P, const struct Directive *D,
                            const struct FloatParts *Parts) {
  /* These are unmodelled if the program sets the rounding mode. */
  double Tiny = 0x1p-60, Above = 1 + Tiny, Below = 1 - Tiny;
  loseTrackIf(Above != Below || hasOtherLocale());

  char Text[MOST_FLOAT_TEXT], Prefix[3], Conversion = D->Conversion | 32;
  int IsFinite = Parts->IsFinite, Exponent = Parts->Exponent;
  unsigned long long Mantissa = Parts->Mantissa;
  int Length = 3, PrefixLength = 0;
  if (Parts->IsNegative || D->HasPlus || D->HasSpace)
    Prefix[PrefixLength++] = Parts->IsNegative ? '-' : D->HasPlus ? '+' : ' ';
  int Precision = D->Precision < 0 ? -1 : D->Precision;
  if (!IsFinite) {
    __builtin_memcpy(Text, Mantissa ? "nan" : "inf", 3);
  } else if (Conversion == 'a') {
    Prefix[PrefixLength++] = '0';
    Prefix[PrefixLength++] = D->Conversion == 'a' ? 'x' : 'X';
    Length =
        appendHexadecimal(Text, Mantissa, Exponent, Precision, D->IsAlternate);
  } else {
    Length = appendDecimal(Text, Mantissa, Exponent, Conversion, Precision,
                           D->IsAlternate);
  }
  for (int I = 0; I < Length && Conversion != D->Conversion; ++I)
    Text[I] -= Text[I] >= 'a' ? 32 : 0;

  long long Padding = atLeast(D->Width - PrefixLength - Length, 0);
  int HasZeros = D->PadsWithZeros && !D->IsLeft && IsFinite;
  printRepeated(P, ' ', D->IsLeft || HasZeros ? 0 : Padding);
  printText(P, Prefix, PrefixLength);
  printRepeated(P, '0', HasZeros ? Padding : 0);
  printText(P, Text, Length);
  printRepeated(P, ' ', D->IsLeft ? Padding : 0);
}

/* For %#g, glibc drops zeros that the standard keeps. The first digit of %La
   depends on the target. */
static int hasExactText(const struct Printer *P, const struct Directive *D) {
  char Conversion = D->Conversion | 32;
  return !P->IsStream && D->Precision <= MOST_FLOAT_PRECISION &&
         !(D->IsAlternate && Conversion == 'g') &&
         !(D->Size == 'L' && Conversion == 'a');
}

static void printDouble(struct Printer *P, const struct Directive *D,
                        double Value) {
  if (__hornbeam_is_concrete())
    if (hasExactText(P, D)) {
      struct FloatParts Parts;
      splitDouble(Value, &Parts);
      return printExactFloat(P, D, &Parts);
    }
  printInexact(P);
}

static void printLongDouble(struct Printer *P, const struct Directive *D,
                            long double Value) {
  if (__hornbeam_is_concrete()) {
    struct FloatParts Parts;
    if (hasExactText(P, D) && splitLongDouble(Value, &Parts))
      return printExactFloat(P, D, &Parts);
  }
  printInexact(P);
}

static void storeLength(const struct Printer *P, char Size, void *Target) {
  /* A failure ends the call before it gets here. */
  int IsReached = P->Length <= __INT_MAX__;
  if (!(P->IsStream ? __hornbeam_typically(IsReached) : IsReached))
    return;
  if (Size == 'q')
    *(long long *)Target = P->Length;
  else if (Size == 'l')
    *(long *)Target = P->Length;
  else if (Size == 'h')
    *(short *)Target = P->Length;
  else if (Size == 'H')
    *(char *)Target = P->Length;
  else
    *(int *)Target = P->Length;
}

/* Returns 0 if the directive is not understood. */
static int convert(struct Printer *P, const struct Directive *D,
                   ArgumentList *Arguments) {
  switch (D->Conversion) {
  case 'd':
  case 'i':
  case 'u':
  case 'x':
  case 'X':
  case 'o':
    if (D->Size == 'L')
      return 0;
    printInteger(P, D, Arguments);
    return 1;
  case 'n':
    if (D->Size == 'L')
      return 0;
    storeLength(P, D->Size, __builtin_va_arg(*Arguments, void *));
    return 1;
  case 'a':
  case 'A':
  case 'e':
  case 'E':
  case 'f':
  case 'F':
  case 'g':
  case 'G':
    if (D->Size == 'L')
      printLongDouble(P, D, __builtin_va_arg(*Arguments, long double));
    else if (D->Size == 0 || D->Size == 'l')
      printDouble(P, D, __builtin_va_arg(*Arguments, double));
    else
      return 0;
    return 1;
  case 'm':
    printInexact(P);
    return 1;
  }
  if (D->Size == 'l' && D->Conversion == 's') {
    /* Each wide character gives a byte in the C locale, or a failure. */
    const int *Wide = __builtin_va_arg(*Arguments, const int *);
    for (long long I = 0; I != D->Precision && Wide[I];)
      ++I;
    printInexact(P);
    return 1;
  }
  if (D->Size != 0)
    return 0;
  if (D->Conversion == 'c') {
    char Character = __builtin_va_arg(*Arguments, int);
    printField(P, D, &Character, 1);
  } else if (D->Conversion == 's') {
    const char *Text = __builtin_va_arg(*Arguments, const char *);
    size_t Count =
        D->Precision < 0 ? strlen(Text) : strnlen(Text, D->Precision);
    __hornbeam_require_apart(
        P->Buffer, __builtin_elementwise_min(P->Room, P->Length + Count), Text,
        Count);
    printField(P, D, Text, Count);
  } else if (D->Conversion == 'p') {
    __builtin_va_arg(*Arguments, void *);
    printInexact(P);
  } else {
    return 0;
  }
  return 1;
}

/* These three start at Format[At], and return the index after what they read.
 */

static size_t readFlags(const char *Format, size_t At, struct Directive *D) {
  D->IsLeft = D->IsAlternate = D->PadsWithZeros = D->HasPlus = D->HasSpace = 0;
  for (;; ++At)
    if (Format[At] == '-')
      D->IsLeft = 1;
    else if (Format[At] == '#')
      D->IsAlternate = 1;
    else if (Format[At] == '0')
      D->PadsWithZeros = 1;
    else if (Format[At] == '+')
      D->HasPlus = 1;
    else if (Format[At] == ' ')
      D->HasSpace = 1;
    else
      return At;
}

/* It stops before a number could overflow. The digit that is left is then a
   conversion which is not understood, as is the 1 of *1$. */
static size_t readAmount(const char *Format, size_t At, long long *Amount,
                         ArgumentList *Arguments) {
  if (Format[At] == '*') {
    *Amount = Format[At + 1] >= '0' && Format[At + 1] <= '9'
                  ? 0
                  : __builtin_va_arg(*Arguments, int);
    return At + 1;
  }
  for (*Amount = 0;
       Format[At] >= '0' && Format[At] <= '9' && *Amount < __INT_MAX__ / 10;
       ++At)
    *Amount = *Amount * 10 + (Format[At] - '0');
  return At;
}

static size_t readSize(const char *Format, size_t At, char *Size) {
  char Letter = Format[At];
  if ((Letter == 'h' || Letter == 'l') && Format[At + 1] == Letter) {
    *Size = Letter == 'h' ? 'H' : 'q';
    return At + 2;
  }
  if (Letter == 'h' || Letter == 'l' || Letter == 'q')
    *Size = Letter;
  else if (Letter == 'j')
    *Size = sizeof(long) == 8 ? 'l' : 'q';
  else if (Letter == 'z' || Letter == 't')
    *Size = sizeof(size_t) == sizeof(long) ? 'l' : 'q';
  else
    *Size = 0;
  return At + (*Size != 0);
}

/* Returns 0 if the format is not understood. */
static int printFormat(struct Printer *P, const char *Format,
                       ArgumentList *Arguments) {
  for (size_t At = 0; Format[At]; ++At) {
    if (Format[At] != '%' || Format[++At] == '%') {
      if (P->Room != 0 && P->Length < P->Room)
        P->Buffer[P->Length] = Format[At];
      ++P->Length;
      continue;
    }
    struct Directive D;
    At = readFlags(Format, At, &D);
    At = readAmount(Format, At, &D.Width, Arguments);
    D.IsLeft |= D.Width < 0;
    D.Width = atLeast(D.Width, -D.Width);
    D.Precision = -1;
    if (Format[At] == '.')
      At = readAmount(Format, At + 1, &D.Precision, Arguments);
    if (Format[At] == 'L')
      D.Size = Format[At++];
    else
      At = readSize(Format, At, &D.Size);
    D.Conversion = Format[At];
    if (!convert(P, &D, Arguments))
      return 0;
  }
  return 1;
}

/* Size counts the terminator, and is 0 for a stream. */
static int print(char *Buffer, size_t Size, int IsStream, const char *Format,
                 ArgumentList *Arguments) {
  struct Printer P;
  P.Buffer = Buffer;
  P.Room = Size == 0 ? 0 : Size - 1;
  P.Length = 0;
  P.IsStream = IsStream;
  P.IsInexact = 0;
  if (!printFormat(&P, Format, Arguments)) {
    __hornbeam_unknown(Buffer, Arguments);
    *__errno_location() = __hornbeam_unmodelled_printf_errno();
    return __hornbeam_unmodelled_printf_result();
  }

  int IsTooLong = P.Length > __INT_MAX__;
  setErrnoIf(IsTooLong, EOVERFLOW);
  if (P.IsInexact)
    *__errno_location() = __hornbeam_unmodelled_printf_errno();
  if (Size != 0) {
    size_t End =
        __builtin_elementwise_min(P.Length, (unsigned long long)Size - 1);
    if (P.IsInexact || IsTooLong) {
      __hornbeam_scramble(Buffer, End + 1);
    } else {
      Buffer[End] = 0;
    }
  }
  return (int)P.Length | (0U - IsTooLong);
}

/* For Lower/Formats.cpp, which has found the length. The text is not known. */
void MODEL(__hornbeam_print_some_text)(char *Buffer, size_t Size,
                                       unsigned long long Length) {
  passCall();
  if (Size == 0)
    return;
  size_t End = __builtin_elementwise_min(Length, (unsigned long long)Size - 1);
  forgetBytes(Buffer, End + 1);
  if (Length <= __INT_MAX__)
    Buffer[End] = 0;
}

/* Prints into Text, which has Size bytes, and leaves the arguments as they
   were. */
static int printAgain(char *Text, size_t Size, const char *Format,
                      ArgumentList *Arguments) {
  ArgumentList Copy;
  __builtin_va_copy(Copy, *Arguments);
  int Length = print(Text, Size, 0, Format, &Copy);
  __builtin_va_end(Copy);
  return Length;
}

static int printToStream(void *Stream, const char *Format,
                         ArgumentList *Arguments) {
  requireStream(Stream);
  if (USES_MEMORY_FILES)
    if (__hornbeam_is_concrete())
      if (memoryOf(Stream)) {
        int Length = printAgain(0, 0, Format, Arguments);
        if (Length < 0) {
          giveUpMemoryFile(memoryOf(Stream));
          return -1;
        }
        char Text[Length + 1UL];
        printAgain(Text, sizeof Text, Format, Arguments);
        keepOutput(Stream, Text, Length);
        return output(Stream, Length);
      }
  return output(Stream, print(0, 0, 1, Format, Arguments));
}

static int printToBlock(char **Text, const char *Format,
                        ArgumentList *Arguments) {
  int Length = printAgain(0, 0, Format, Arguments);
  char *Block = Length < 0 ? 0 : malloc(Length + 1UL);
  if (!Block) {
    forgetBytes(Text, sizeof *Text);
    return -1;
  }
  printAgain(Block, Length + 1UL, Format, Arguments);
  *Text = Block;
  return Length;
}

static int printToDescriptor(int Descriptor, const char *Format,
                             ArgumentList *Arguments) {
  int Result = __hornbeam_typically(print(0, 0, 1, Format, Arguments));
  passCall();
  if (Descriptor >= 0 && !descriptorRefusesOutput(Descriptor))
    return Result;
  *__errno_location() = __hornbeam_unmodelled_printf_errno();
  return __hornbeam_unmodelled_printf_result();
}

/* A va_list parameter may have decayed to a pointer, so the v forms copy it. */
#define FROM_ELLIPSIS __builtin_va_start(Arguments, Format)
#define FROM_LIST __builtin_va_copy(Arguments, List)
#define WITH_ARGUMENTS(Start, Call)                                            \
  ArgumentList Arguments;                                                      \
  Start;                                                                       \
  int Result = Call;                                                           \
  __builtin_va_end(Arguments);                                                 \
  return Result

int MODEL(printf)(const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, printToStream(stdout, Format, &Arguments));
}

int MODEL(vprintf)(const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, printToStream(stdout, Format, &Arguments));
}

int MODEL(fprintf)(void *Stream, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, printToStream(Stream, Format, &Arguments));
}

int MODEL(vfprintf)(void *Stream, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, printToStream(Stream, Format, &Arguments));
}

int MODEL(dprintf)(int Descriptor, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS,
                 printToDescriptor(Descriptor, Format, &Arguments));
}

int MODEL(vdprintf)(int Descriptor, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, printToDescriptor(Descriptor, Format, &Arguments));
}

int MODEL(sprintf)(char *Buffer, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, print(Buffer, -1, 0, Format, &Arguments));
}

int MODEL(vsprintf)(char *Buffer, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, print(Buffer, -1, 0, Format, &Arguments));
}

int MODEL(snprintf)(char *Buffer, size_t Size, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, print(Buffer, Size, 0, Format, &Arguments));
}

int MODEL(vsnprintf)(char *Buffer, size_t Size, const char *Format,
                     ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, print(Buffer, Size, 0, Format, &Arguments));
}

int MODEL(asprintf)(char **Text, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, printToBlock(Text, Format, &Arguments));
}

int MODEL(vasprintf)(char **Text, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, printToBlock(Text, Format, &Arguments));
}
