/* C library functions that only compute. */

#ifndef MODEL
#define MODEL(Name) Name
#endif

typedef __SIZE_TYPE__ size_t;
typedef unsigned char Byte;
void *malloc(size_t);

void *MODEL(memcpy)(void *To, const void *From, size_t Size) {
  return __builtin_memcpy(To, From, Size);
}

void *MODEL(memmove)(void *To, const void *From, size_t Size) {
  return __builtin_memmove(To, From, Size);
}

void *MODEL(memset)(void *To, int Value, size_t Size) {
  return __builtin_memset(To, Value, Size);
}

int MODEL(memcmp)(const void *Left, const void *Right, size_t Size) {
  const Byte *A = Left, *B = Right;
  for (size_t I = 0; I < Size; ++I)
    if (A[I] != B[I])
      return A[I] - B[I];
  return 0;
}

void *MODEL(memchr)(const void *Block, int Value, size_t Size) {
  Byte *Bytes = (Byte *)Block;
  for (size_t I = 0; I < Size; ++I)
    if (Bytes[I] == (Byte)Value)
      return Bytes + I;
  return 0;
}

void *MODEL(calloc)(size_t Count, size_t Size) {
  /* A product that overflows becomes a size that cannot be allocated. */
  if (Size != 0 && Count > (size_t)-1 / Size)
    return malloc((size_t)-1);
  size_t Total = Count * Size;
  void *Block = malloc(Total);
  if (Block)
    __builtin_memset(Block, 0, Total);
  return Block;
}

size_t MODEL(strlen)(const char *Text) {
  size_t Length = 0;
  while (Text[Length])
    ++Length;
  return Length;
}

size_t MODEL(strnlen)(const char *Text, size_t Limit) {
  size_t Length = 0;
  while (Length < Limit && Text[Length])
    ++Length;
  return Length;
}

int MODEL(strcmp)(const char *Left, const char *Right) {
  size_t I = 0;
  while (Left[I] && Left[I] == Right[I])
    ++I;
  return (Byte)Left[I] - (Byte)Right[I];
}

int MODEL(strncmp)(const char *Left, const char *Right, size_t Limit) {
  for (size_t I = 0; I < Limit; ++I)
    if (!Left[I] || Left[I] != Right[I])
      return (Byte)Left[I] - (Byte)Right[I];
  return 0;
}

char *MODEL(strcpy)(char *To, const char *From) {
  size_t I = 0;
  for (; From[I]; ++I)
    To[I] = From[I];
  To[I] = 0;
  return To;
}

char *MODEL(strncpy)(char *To, const char *From, size_t Size) {
  size_t I = 0;
  for (; I < Size && From[I]; ++I)
    To[I] = From[I];
  for (; I < Size; ++I)
    To[I] = 0;
  return To;
}

char *MODEL(strncat)(char *To, const char *From, size_t Limit) {
  char *End = To + strlen(To);
  size_t I = 0;
  for (; I < Limit && From[I]; ++I)
    End[I] = From[I];
  End[I] = 0;
  return To;
}

char *MODEL(strcat)(char *To, const char *From) {
  strcpy(To + strlen(To), From);
  return To;
}

char *MODEL(strchr)(const char *Text, int Wanted) {
  for (; *Text != (char)Wanted; ++Text)
    if (!*Text)
      return 0;
  return (char *)Text;
}

char *MODEL(strrchr)(const char *Text, int Wanted) {
  const char *Last = 0;
  do {
    if (*Text == (char)Wanted)
      Last = Text;
  } while (*Text++);
  return (char *)Last;
}

char *MODEL(strstr)(const char *Text, const char *Part) {
  size_t Length = strlen(Part);
  do {
    if (strncmp(Text, Part, Length) == 0)
      return (char *)Text;
  } while (*Text++);
  return 0;
}

char *MODEL(strdup)(const char *Text) {
  char *Copy = malloc(strlen(Text) + 1);
  return Copy ? strcpy(Copy, Text) : 0;
}

int MODEL(abs)(int Value) { return Value < 0 ? -Value : Value; }
long MODEL(labs)(long Value) { return Value < 0 ? -Value : Value; }
long long MODEL(llabs)(long long Value) { return Value < 0 ? -Value : Value; }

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
int MODEL(isupper)(int C) { return UPPER(C) ? 0x100 : 0; }
int MODEL(islower)(int C) { return LOWER(C) ? 0x200 : 0; }
int MODEL(isalpha)(int C) { return ALPHA(C) ? 0x400 : 0; }
int MODEL(isdigit)(int C) { return DIGIT(C) ? 0x800 : 0; }
int MODEL(isxdigit)(int C) { return XDIGIT(C) ? 0x1000 : 0; }
int MODEL(isspace)(int C) { return SPACE(C) ? 0x2000 : 0; }
int MODEL(isprint)(int C) { return PRINT(C) ? 0x4000 : 0; }
int MODEL(isgraph)(int C) { return GRAPH(C) ? 0x8000 : 0; }
int MODEL(isblank)(int C) { return BLANK(C) ? 0x1 : 0; }
int MODEL(iscntrl)(int C) { return CNTRL(C) ? 0x2 : 0; }
int MODEL(ispunct)(int C) { return PUNCT(C) ? 0x4 : 0; }
int MODEL(isalnum)(int C) { return ALNUM(C) ? 0x8 : 0; }

/* glibc maps a negative char other than EOF to its unsigned value. */
static int asByte(int C) { return IN(C, -128, -2) ? C + 256 : C; }
int MODEL(toupper)(int C) { return LOWER(C) ? C - 'a' + 'A' : asByte(C); }
int MODEL(tolower)(int C) { return UPPER(C) ? C - 'A' + 'a' : asByte(C); }

/* glibc's macros index this table from -128 to 255. */
#define CLASSES(C)                                                             \
  (UPPER(C) << 8 | LOWER(C) << 9 | ALPHA(C) << 10 | DIGIT(C) << 11 |           \
   XDIGIT(C) << 12 | SPACE(C) << 13 | PRINT(C) << 14 | GRAPH(C) << 15 |        \
   BLANK(C) | CNTRL(C) << 1 | PUNCT(C) << 2 | ALNUM(C) << 3)
#define FOUR(Row, C, Step)                                                     \
  Row(C), Row((C) + (Step)), Row((C) + 2 * (Step)), Row((C) + 3 * (Step))
#define FOUR_ENTRIES(C)                                                        \
  CLASSES(C), CLASSES((C) + 1), CLASSES((C) + 2), CLASSES((C) + 3)
#define SIXTEEN_ENTRIES(C) FOUR(FOUR_ENTRIES, C, 4)

const unsigned short *const *MODEL(__ctype_b_loc)(void) {
  static const unsigned short Table[384] = {
      [128] = SIXTEEN_ENTRIES(0), SIXTEEN_ENTRIES(16), SIXTEEN_ENTRIES(32),
      SIXTEEN_ENTRIES(48),        SIXTEEN_ENTRIES(64), SIXTEEN_ENTRIES(80),
      SIXTEEN_ENTRIES(96),        SIXTEEN_ENTRIES(112)};
  static const unsigned short *const Zero = Table + 128;
  return &Zero;
}

/* A result that does not fit is undefined, and so is the overflow here. */
#define PARSE(Type)                                                            \
  while (SPACE(*Text))                                                         \
    ++Text;                                                                    \
  int IsNegative = *Text == '-';                                               \
  if (IsNegative || *Text == '+')                                              \
    ++Text;                                                                    \
  Type Negated = 0;                                                            \
  for (; DIGIT(*Text); ++Text)                                                 \
    Negated = Negated * 10 - (*Text - '0');                                    \
  return IsNegative ? Negated : -Negated

int MODEL(atoi)(const char *Text) { PARSE(int); }
long MODEL(atol)(const char *Text) { PARSE(long); }
long long MODEL(atoll)(const char *Text) { PARSE(long long); }

/* 36 if it is no digit in any base. */
static unsigned digitValue(char Character) {
  if (Character >= '0' && Character <= '9')
    return Character - '0';
  if (Character >= 'a' && Character <= 'z')
    return Character - 'a' + 10;
  return Character >= 'A' && Character <= 'Z' ? Character - 'A' + 10 : 36;
}

/* Limit is the type's largest value. The result is in two's complement. */
static unsigned long long parseInteger(const char *Text, char **End, int Base,
                                       unsigned long long Limit, int IsSigned) {
  const char *Next = Text;
  if (Base < 0 || Base == 1 || Base > 36)
    return 0;
  while (*Next == ' ' || (*Next >= '\t' && *Next <= '\r'))
    ++Next;
  int IsNegative = *Next == '-';
  if (IsNegative || *Next == '+')
    ++Next;
  if ((Base == 0 || Base == 16) && Next[0] == '0' &&
      (Next[1] == 'x' || Next[1] == 'X') && digitValue(Next[2]) < 16) {
    Next += 2;
    Base = 16;
  } else if (Base == 0) {
    Base = *Next == '0' ? 8 : 10;
  }
  if (IsSigned && IsNegative)
    ++Limit;
  unsigned long long Value = 0;
  int Overflows = 0;
  for (unsigned Digit; (Digit = digitValue(*Next)) < (unsigned)Base;
       Text = ++Next) {
    if (Value > Limit / Base || (Value == Limit / Base && Digit > Limit % Base))
      Overflows = 1;
    else
      Value = Value * Base + Digit;
  }
  if (End)
    *End = (char *)Text;
  return Overflows ? Limit : IsNegative ? -Value : Value;
}

long MODEL(strtol)(const char *Text, char **End, int Base) {
  return (long)parseInteger(Text, End, Base, __LONG_MAX__, 1);
}

long long MODEL(strtoll)(const char *Text, char **End, int Base) {
  return (long long)parseInteger(Text, End, Base, __LONG_LONG_MAX__, 1);
}

unsigned long MODEL(strtoul)(const char *Text, char **End, int Base) {
  return (unsigned long)parseInteger(Text, End, Base, -1UL, 0);
}

unsigned long long MODEL(strtoull)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, -1ULL, 0);
}
