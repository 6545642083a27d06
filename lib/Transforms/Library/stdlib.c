/* stdlib.h. malloc, realloc, free and abort are built in. */

extern _Thread_local int __hornbeam_errno;
int isspace(int Character);

/* The negation overflows exactly when the call is undefined. */
#define ABSOLUTE(Value) __builtin_elementwise_max(Value, -Value)
int MODEL(abs)(int Value) { return ABSOLUTE(Value); }
long MODEL(labs)(long Value) { return ABSOLUTE(Value); }
long long MODEL(llabs)(long long Value) { return ABSOLUTE(Value); }

/* Allocation. */

static int refuseProduct(size_t Count, size_t Size) {
  if (Size == 0 || Count <= (size_t)-1 / Size)
    return 0;
  __hornbeam_errno = ENOMEM;
  return 1;
}

void *MODEL(calloc)(size_t Count, size_t Size) {
  if (refuseProduct(Count, Size))
    return 0;
  size_t Total = Count * Size;
  void *Block = malloc(Total);
  if (Block)
    __builtin_memset(Block, 0, Total);
  return Block;
}

void *MODEL(reallocarray)(void *Block, size_t Count, size_t Size) {
  return refuseProduct(Count, Size) ? 0 : realloc(Block, Count * Size);
}

#define ALIGNED_TO(Constant)                                                   \
  if (Alignment == Constant)                                                   \
  return __hornbeam_allocate(Size, Constant)

/* Each alignment is one more allocation for the provers, so they stop at a
   page. Versions of glibc disagree on those that are no power of two. */
void *MODEL(aligned_alloc)(size_t Alignment, size_t Size) {
  if (Alignment == 1 || Alignment == 2 || Alignment == 4 || Alignment == 8)
    return malloc(Size);
  ALIGNED_TO(16);
  ALIGNED_TO(32);
  ALIGNED_TO(64);
  ALIGNED_TO(128);
  ALIGNED_TO(256);
  ALIGNED_TO(512);
  ALIGNED_TO(1024);
  ALIGNED_TO(2048);
  ALIGNED_TO(4096);
  void *Block = 0;
  __hornbeam_unknown(&Block, 0);
  return Block;
}

int MODEL(posix_memalign)(void **Result, size_t Alignment, size_t Size) {
  if (Alignment < sizeof(void *) || (Alignment & (Alignment - 1)) != 0)
    return EINVAL;
  void *Block = aligned_alloc(Alignment, Size);
  if (!Block)
    return ENOMEM;
  *Result = Block;
  return 0;
}

/* Random numbers. */

/* BEGIN REPLAYED */
int __hornbeam_input_rand(void);
int __hornbeam_unmodelled_repeated_rand(void);

/* A new seed may bring back the numbers that were drawn before it. */
static int HasDrawn, MayRepeat;

static int nextRandom(void) {
  __hornbeam_use_kept_memory();
  int Value = MayRepeat ? __hornbeam_unmodelled_repeated_rand()
                        : __hornbeam_input_rand();
  HasDrawn = 1;
  __hornbeam_assume(Value >= 0);
  return Value;
}

int MODEL(rand)(void) { return nextRandom(); }
long MODEL(random)(void) { return nextRandom(); }
/* END REPLAYED */

void MODEL(srandom)(unsigned Seed) {
  __hornbeam_use_kept_memory();
  MayRepeat = HasDrawn;
}

void MODEL(srand)(unsigned Seed) { srandom(Seed); }

int __hornbeam_unmodelled_seeded_rand(void);
double __hornbeam_unmodelled_seeded_fraction(void);

/* These follow from a seed, so their values are no inputs. */
long MODEL(mrand48)(void) { return __hornbeam_unmodelled_seeded_rand(); }
long MODEL(lrand48)(void) { return mrand48() & __INT_MAX__; }
void MODEL(srand48)(long Seed) {}

double MODEL(drand48)(void) {
  double Value = __hornbeam_unmodelled_seeded_fraction();
  return Value >= 0 && Value < 1 ? Value : 0;
}

int MODEL(rand_r)(unsigned *Seed) {
  __hornbeam_require_initialised(Seed, sizeof *Seed);
  *Seed = __hornbeam_unmodelled_seeded_rand();
  return lrand48();
}

/* Numbers from text. */

/* A result that does not fit is undefined, and so is the overflow here. */
#define PARSE(Type)                                                            \
  while (isspace(*Text))                                                       \
    ++Text;                                                                    \
  int IsNegative = *Text == '-';                                               \
  if (IsNegative || *Text == '+')                                              \
    ++Text;                                                                    \
  Type Negated = 0;                                                            \
  for (; *Text >= '0' && *Text <= '9'; ++Text)                                 \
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

/* Whether Text starts as 0x1 does, for the letter x and the base 16. */
static int hasBasePrefix(const char *Text, char Letter, unsigned Base) {
  return Text[0] == '0' &&
         (Text[1] == Letter || Text[1] == Letter - 'a' + 'A') &&
         digitValue(Text[2]) < Base;
}

/* Limit is the type's largest value. The result is in two's complement. */
static unsigned long long parseInteger(const char *Text, char **End, int Base,
                                       unsigned long long Limit, int IsSigned,
                                       int IsC23) {
  const char *Next = Text;
  if (Base < 0 || Base == 1 || Base > 36) {
    __hornbeam_errno = EINVAL;
    return 0;
  }
  while (isspace(*Next))
    ++Next;
  int IsNegative = *Next == '-';
  if (IsNegative || *Next == '+')
    ++Next;
  if ((Base == 0 || Base == 16) && hasBasePrefix(Next, 'x', 16)) {
    Next += 2;
    Base = 16;
  } else if (IsC23 && (Base == 0 || Base == 2) && hasBasePrefix(Next, 'b', 2)) {
    Next += 2;
    Base = 2;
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
  if (!Overflows)
    return IsNegative ? -Value : Value;
  __hornbeam_errno = ERANGE;
  return Limit;
}

long MODEL(strtol)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, __LONG_MAX__, 1, 0);
}

long long MODEL(strtoll)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, __LONG_LONG_MAX__, 1, 0);
}

unsigned long MODEL(strtoul)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, -1UL, 0, 0);
}

unsigned long long MODEL(strtoull)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, -1ULL, 0, 0);
}

/* From glibc 2.38 on, the header may choose these, which know 0b. */
long MODEL(__isoc23_strtol)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, __LONG_MAX__, 1, 1);
}

long long MODEL(__isoc23_strtoll)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, __LONG_LONG_MAX__, 1, 1);
}

unsigned long MODEL(__isoc23_strtoul)(const char *Text, char **End, int Base) {
  return parseInteger(Text, End, Base, -1UL, 0, 1);
}

unsigned long long MODEL(__isoc23_strtoull)(const char *Text, char **End,
                                            int Base) {
  return parseInteger(Text, End, Base, -1ULL, 0, 1);
}

/* inttypes.h. */

__INTMAX_TYPE__ MODEL(imaxabs)(__INTMAX_TYPE__ Value) {
  return ABSOLUTE(Value);
}

__INTMAX_TYPE__ MODEL(strtoimax)(const char *Text, char **End, int Base) {
  return strtoll(Text, End, Base);
}

__UINTMAX_TYPE__ MODEL(strtoumax)(const char *Text, char **End, int Base) {
  return strtoull(Text, End, Base);
}

__INTMAX_TYPE__ MODEL(__isoc23_strtoimax)(const char *Text, char **End,
                                          int Base) {
  return __isoc23_strtoll(Text, End, Base);
}

__UINTMAX_TYPE__ MODEL(__isoc23_strtoumax)(const char *Text, char **End,
                                           int Base) {
  return __isoc23_strtoull(Text, End, Base);
}

/* Division. */

struct IntDivision {
  int Quotient, Remainder;
};

struct IntDivision MODEL(div)(int X, int Y) {
  return (struct IntDivision){X / Y, X % Y};
}

struct LongDivision {
  long Quotient, Remainder;
};

struct LongDivision MODEL(ldiv)(long X, long Y) {
  return (struct LongDivision){X / Y, X % Y};
}

struct LongLongDivision {
  long long Quotient, Remainder;
};

struct LongLongDivision MODEL(lldiv)(long long X, long long Y) {
  return (struct LongLongDivision){X / Y, X % Y};
}

struct WidestDivision {
  __INTMAX_TYPE__ Quotient, Remainder;
};

struct WidestDivision MODEL(imaxdiv)(__INTMAX_TYPE__ X, __INTMAX_TYPE__ Y) {
  return (struct WidestDivision){X / Y, X % Y};
}
