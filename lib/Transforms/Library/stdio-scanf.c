/* stdio.h: the scanf family. The interpreter matches the text exactly, and the
   Horn clauses have an unknown step. Lower/Formats.cpp does better by them for
   the commonest formats. */

int __hornbeam_input_scanned_character(void);
static unsigned digitValue(char Character);

enum ScanOutcome { Matched, Mismatched, InputEnded, NotUnderstood };

struct Scanner {
  /* One of these two is the source. */
  const char *Text;
  void *Stream;
  int HasNext, Next;
  /* How many characters have been taken, and how many more this field may. */
  long Taken, Room;
};

/* -1 at the end of the input, or of the field. */
static int scanPeek(struct Scanner *S) {
  if (S->Room == 0)
    return -1;
  if (!S->HasNext)
    S->Next = S->Stream           ? takeCharacter(S->Stream,
                                                  __hornbeam_input_scanned_character())
              : S->Text[S->Taken] ? (unsigned char)S->Text[S->Taken]
                                  : -1;
  S->HasNext = 1;
  return S->Next;
}

static int scanTake(struct Scanner *S) {
  S->HasNext = 0;
  ++S->Taken;
  --S->Room;
  return S->Next;
}

static int scanAccept(struct Scanner *S, char One, char Other) {
  return (scanPeek(S) == One || scanPeek(S) == Other) && scanTake(S);
}

static int scanIsSpace(int Character) {
  return Character == ' ' || (Character >= '\t' && Character <= '\r');
}

static void scanSpaces(struct Scanner *S) {
  while (scanIsSpace(scanPeek(S)))
    scanTake(S);
}

static int scanIsNegative(struct Scanner *S) {
  return scanAccept(S, '-', '+') && S->Next == '-';
}

/* A Base of 0 is chosen by the prefix. Target may be null, as for all below. */
static enum ScanOutcome scanInteger(struct Scanner *S, unsigned Base,
                                    int IsSigned, void *Target, size_t Size) {
  int IsNegative = scanIsNegative(S), HasDigits = 0, Overflows = 0;
  if ((Base == 0 || Base == 16) && scanAccept(S, '0', '0')) {
    HasDigits = !scanAccept(S, 'x', 'X');
    /* Versions of glibc differ on a lone 0x, and on 0b. */
    if (HasDigits ? Base == 0 && (scanPeek(S) | 32) == 'b'
                  : digitValue(scanPeek(S)) >= 16)
      return NotUnderstood;
    Base = !HasDigits ? 16 : Base == 0 ? 8 : Base;
  }
  Base = Base == 0 ? 10 : Base;
  unsigned long long Value = 0;
  for (; digitValue(scanPeek(S)) < Base; HasDigits = 1) {
    unsigned Digit = digitValue(scanTake(S));
    Overflows |= Value > (-1ULL - Digit) / Base;
    Value = Value * Base + Digit;
  }
  if (!HasDigits)
    return Mismatched;
  Overflows |=
      Value > (-1ULL >> (64 - 8 * Size + IsSigned)) + (IsSigned && IsNegative);
  Value = IsNegative ? -Value : Value;
  if (Overflows)
    __hornbeam_errno = __hornbeam_unmodelled_file_state();
  if (Target && Overflows)
    forgetBytes(Target, Size);
  else if (Target)
    __builtin_memcpy(Target, &Value, Size);
  return Matched;
}

/* The value is exact if one rounded operation on exact operands gives it. */
static enum ScanOutcome scanFloat(struct Scanner *S, void *Target,
                                  int IsDouble) {
  loseTrackIf(hasOtherLocale());
  int IsNegative = scanIsNegative(S), HasDigits = 0, HasPoint = 0, IsLong = 0;
  unsigned long long Digits = 0;
  long Exponent = 0;
  for (;;) {
    if (!HasPoint && scanAccept(S, '.', '.'))
      HasPoint = 1;
    if (digitValue(scanPeek(S)) >= 10)
      break;
    Digits = Digits * 10 + digitValue(scanTake(S));
    IsLong |= Digits > 1ULL << (IsDouble ? 53 : 24);
    Exponent -= HasPoint;
    HasDigits = 1;
  }
  int Letter = scanPeek(S) | 32;
  if (HasDigits ? Letter == 'x' : HasPoint || Letter == 'i' || Letter == 'n')
    return NotUnderstood;
  if (!HasDigits)
    return Mismatched;
  if (scanAccept(S, 'e', 'E')) {
    int Sign = scanIsNegative(S) ? -1 : 1, Written = 0;
    if (digitValue(scanPeek(S)) >= 10)
      return NotUnderstood;
    while (digitValue(scanPeek(S)) < 10) {
      Written = Written % 1000 * 10 + digitValue(scanTake(S));
      IsLong |= Written >= 1000;
    }
    Exponent += Sign * Written;
  }
  long Magnitude = Exponent < 0 ? -Exponent : Exponent;
  if (!Target)
    return Matched;
  if (IsLong || Magnitude > (IsDouble ? 22 : 10)) {
    __hornbeam_errno = __hornbeam_unmodelled_file_state();
    forgetBytes(Target, IsDouble ? sizeof(double) : sizeof(float));
    return Matched;
  }
  double Power = 1, Value = IsNegative ? -(double)Digits : (double)Digits;
  while (Magnitude-- > 0)
    Power *= 10;
  /* A double is so much wider that a float is not rounded twice. */
  Value = Exponent < 0 ? Value / Power : Value * Power;
  if (IsDouble)
    *(double *)Target = Value;
  else
    *(float *)Target = (float)Value;
  return Matched;
}

/* Set follows the [, and End is its ]. */
static int isInScanSet(const char *Set, const char *End, int Character) {
  int IsInverted = *Set == '^', IsIn = 0;
  for (const char *Next = Set += IsInverted; Next != End; ++Next) {
    unsigned char Low = *Next, High = Low;
    if (Low == '-' && Next != Set && Next + 1 != End &&
        (unsigned char)Next[-1] <= (unsigned char)Next[1])
      Low = Next[-1], High = Next[1];
    IsIn |= Low <= Character && Character <= High;
  }
  return IsIn != IsInverted;
}

/* For %c, %s and %[. It leaves Format at the last character of the three. */
static enum ScanOutcome scanText(struct Scanner *S, const char **Format,
                                 char *Target) {
  char Conversion = **Format;
  const char *Set = *Format + 1, *End = Set;
  if (Conversion == '[') {
    End += *End == '^';
    for (End += *End == ']'; *End != ']'; ++End)
      if (!*End)
        return NotUnderstood;
    *Format = End;
  }
  long Length = 0;
  for (int Next = 0; (Next = scanPeek(S)) != -1; ++Length) {
    if (Conversion == '[' ? !isInScanSet(Set, End, Next)
                          : Conversion == 's' && scanIsSpace(Next))
      break;
    scanTake(S);
    if (Target)
      Target[Length] = (char)Next;
  }
  if (Conversion == 'c')
    return S->Room == 0 ? Matched : NotUnderstood;
  if (Length != 0 && Target)
    Target[Length] = 0;
  return Length != 0 ? Matched : Mismatched;
}

/* Format follows the %, and is left at the last character of the directive. */
static enum ScanOutcome scanDirective(struct Scanner *S, const char **Format,
                                      ArgumentList *Arguments, int *Count) {
  int Stores = **Format != '*';
  long Width = 0;
  for (*Format += !Stores; digitValue(**Format) < 10 && Width < 1 << 24;
       ++*Format)
    Width = Width * 10 + digitValue(**Format);
  char Size = 0;
  *Format += readSize(*Format, 0, &Size);
  size_t Bytes = Size == 'H'   ? 1
                 : Size == 'h' ? 2
                 : Size == 'l' ? sizeof(long)
                 : Size == 'q' ? 8
                               : 4;
  char Conversion = **Format;
  int IsText = Conversion == 'c' || Conversion == 's' || Conversion == '[';
  int IsFloat = Conversion && modeHas("eEfFgG", Conversion);
  if (!Conversion || (IsText    ? Size != 0
                      : IsFloat ? Size != 0 && Size != 'l'
                                : !modeHas("diuxXon", Conversion)))
    return NotUnderstood;
  void *Target = Stores ? __builtin_va_arg(*Arguments, void *) : 0;
  if (Stores && !Target)
    return NotUnderstood;
  if (Conversion == 'n') {
    if (Target)
      __builtin_memcpy(Target, &(long long){S->Taken}, Bytes);
    return Matched;
  }
  if (Conversion != 'c' && Conversion != '[')
    scanSpaces(S);
  if (scanPeek(S) == -1)
    return InputEnded;
  S->Room = Width != 0 ? Width : Conversion == 'c' ? 1 : -1;
  enum ScanOutcome Outcome =
      IsText ? scanText(S, Format, Target)
      : IsFloat
          ? scanFloat(S, Target, Size == 'l')
          : scanInteger(S,
                        Conversion == 'i'          ? 0
                        : Conversion == 'o'        ? 8
                        : (Conversion | 32) == 'x' ? 16
                                                   : 10,
                        Conversion == 'd' || Conversion == 'i', Target, Bytes);
  S->Room = -1;
  *Count += Stores && Outcome == Matched;
  return Outcome;
}

static enum ScanOutcome scanFormat(struct Scanner *S, const char *Format,
                                   ArgumentList *Arguments, int *Count) {
  for (; *Format; ++Format) {
    if (scanIsSpace(*Format)) {
      scanSpaces(S);
    } else if (*Format == '%' && *++Format != '%') {
      enum ScanOutcome Outcome = scanDirective(S, &Format, Arguments, Count);
      if (Outcome != Matched)
        return Outcome;
    } else {
      if (*Format == '%')
        scanSpaces(S);
      if (scanPeek(S) != (unsigned char)*Format)
        return scanPeek(S) == -1 ? InputEnded : Mismatched;
      scanTake(S);
    }
  }
  return Matched;
}

static int scan(const char *Text, void *Stream, const char *Format,
                ArgumentList *Arguments) {
  if (__hornbeam_is_concrete()) {
    struct Scanner S = {.Text = Text, .Stream = Stream, .Room = -1};
    int Count = 0;
    enum ScanOutcome Outcome = scanFormat(&S, Format, Arguments, &Count);
    if (Stream && S.HasNext && S.Next != -1) {
      fileOf(Stream)->HasPeeked = 1;
      fileOf(Stream)->Peeked = S.Next;
    }
    if (Outcome != NotUnderstood)
      return Outcome == InputEnded && Count == 0 ? -1 : Count;
    loseTrackIf(Stream != 0);
  }
  __hornbeam_unknown(Format, Arguments);
  failCall();
  return __hornbeam_unmodelled_file_state();
}

static int scanString(const char *Text, const char *Format,
                      ArgumentList *Arguments) {
  if (__hornbeam_is_concrete())
    strlen(Text);
  passCall();
  return scan(Text, 0, Format, Arguments);
}

static int scanStream(void *Stream, const char *Format,
                      ArgumentList *Arguments) {
  useStream(Stream);
  return scan(0, Stream, Format, Arguments);
}

int MODEL(scanf)(const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(stdin, Format, &Arguments));
}
int MODEL(vscanf)(const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(stdin, Format, &Arguments));
}
int MODEL(fscanf)(void *Stream, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(Stream, Format, &Arguments));
}
int MODEL(vfscanf)(void *Stream, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(Stream, Format, &Arguments));
}
int MODEL(sscanf)(const char *Text, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanString(Text, Format, &Arguments));
}
int MODEL(vsscanf)(const char *Text, const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanString(Text, Format, &Arguments));
}

int MODEL(__isoc99_scanf)(const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(stdin, Format, &Arguments));
}
int MODEL(__isoc99_vscanf)(const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(stdin, Format, &Arguments));
}
int MODEL(__isoc99_fscanf)(void *Stream, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(Stream, Format, &Arguments));
}
int MODEL(__isoc99_vfscanf)(void *Stream, const char *Format,
                            ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(Stream, Format, &Arguments));
}
int MODEL(__isoc99_sscanf)(const char *Text, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanString(Text, Format, &Arguments));
}
int MODEL(__isoc99_vsscanf)(const char *Text, const char *Format,
                            ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanString(Text, Format, &Arguments));
}

int MODEL(__isoc23_scanf)(const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(stdin, Format, &Arguments));
}
int MODEL(__isoc23_vscanf)(const char *Format, ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(stdin, Format, &Arguments));
}
int MODEL(__isoc23_fscanf)(void *Stream, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanStream(Stream, Format, &Arguments));
}
int MODEL(__isoc23_vfscanf)(void *Stream, const char *Format,
                            ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanStream(Stream, Format, &Arguments));
}
int MODEL(__isoc23_sscanf)(const char *Text, const char *Format, ...) {
  WITH_ARGUMENTS(FROM_ELLIPSIS, scanString(Text, Format, &Arguments));
}
int MODEL(__isoc23_vsscanf)(const char *Text, const char *Format,
                            ArgumentList List) {
  WITH_ARGUMENTS(FROM_LIST, scanString(Text, Format, &Arguments));
}
