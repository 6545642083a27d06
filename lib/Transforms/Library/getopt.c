/* getopt.h, as glibc has it. */

char *strchr(const char *Text, int Wanted);
int strcmp(const char *Left, const char *Right);
int strncmp(const char *Left, const char *Right, size_t Limit);
int __hornbeam_unmodelled_getopt_result(void);

extern void *stderr;
static void useLentMemory(void *Stream);
static void readEntries(void);

char *MODEL(optarg);
int MODEL(optind) = 1;
int MODEL(opterr) = 1;
int MODEL(optopt) = '?';

struct LongOption {
  const char *Name;
  enum { TakesNoValue, NeedsValue, MayTakeValue } Takes;
  int *Flag;
  int Result;
};

enum OptionStyle { PosixOptions, GnuOptions, SingleDashLongOptions };

struct OptionCall {
  int Count;
  char **Words;
  /* The short options, after any + or -. */
  const char *Letters;
  const struct LongOption *Long;
  int *LongIndex;
  enum OptionStyle Style;
};

/* The rest of a word of short options, and the last that was refused. */
static char *PendingLetters;
static int RefusedOption, HasStartedOptions;

/* The operands that have been passed over, and are yet to move to the end. */
static int SkippedBegin, SkippedEnd;
static int ReturnsOperands, StopsAtOperand;

static int isOperandWord(const char *Word) {
  return Word[0] != '-' || !Word[1];
}

static int refuseOption(int Option, int Result) {
  RefusedOption = Option;
  /* It may print a message. */
  useLentMemory(stderr);
  __hornbeam_errno = __hornbeam_typically(__hornbeam_errno);
  return Result;
}

static int refuseMissingValue(const struct OptionCall *C, int Option) {
  return refuseOption(Option, *C->Letters == ':' ? ':' : '?');
}

/* Moves the options that were read since the skipped operands before them. */
static void moveSkippedOperands(char **Words) {
  if (SkippedBegin == SkippedEnd)
    SkippedBegin = SkippedEnd = optind;
  for (; SkippedEnd < optind; ++SkippedBegin, ++SkippedEnd) {
    char *Option = Words[SkippedEnd];
    for (int I = SkippedEnd; I > SkippedBegin; --I)
      Words[I] = Words[I - 1];
    Words[SkippedBegin] = Option;
  }
}

/* Whether optind then is at a word that remains to be read. */
static int findOptionWord(const struct OptionCall *C) {
  SkippedBegin = __builtin_elementwise_min(SkippedBegin, optind);
  SkippedEnd = __builtin_elementwise_min(SkippedEnd, optind);
  int Next = optind;
  while (!ReturnsOperands && Next < C->Count && isOperandWord(C->Words[Next]))
    ++Next;
  /* Where only operands follow, the ordering makes no difference. */
  int IsMixed =
      SkippedBegin != SkippedEnd || (Next != optind && Next != C->Count);
  if (IsMixed && StopsAtOperand)
    return 0;
  moveSkippedOperands(C->Words);
  SkippedEnd = optind = Next;
  if (optind != C->Count && strcmp(C->Words[optind], "--") == 0) {
    ++optind;
    moveSkippedOperands(C->Words);
    SkippedEnd = optind = C->Count;
  }
  if (optind != C->Count)
    return 1;
  if (SkippedBegin != SkippedEnd)
    optind = SkippedBegin;
  return 0;
}

/* An exact match wins over abbreviations. */
static int findLongOption(const struct OptionCall *C, size_t Length,
                          int *IsAmbiguous) {
  int Found = -1;
  for (int I = 0; C->Long[I].Name; ++I) {
    const struct LongOption *Each = C->Long + I;
    if (strncmp(Each->Name, PendingLetters, Length) != 0)
      continue;
    if (!Each->Name[Length]) {
      *IsAmbiguous = 0;
      return I;
    }
    if (Found < 0)
      Found = I;
    else if (C->Style == SingleDashLongOptions ||
             Each->Takes != C->Long[Found].Takes ||
             Each->Flag != C->Long[Found].Flag ||
             Each->Result != C->Long[Found].Result)
      *IsAmbiguous = 1;
  }
  return Found;
}

/* Returns 0 if the word is to be read as short options after all. */
static int readLongOption(const struct OptionCall *C, int MayBeShort,
                          int *Result) {
  size_t Length = 0;
  while (PendingLetters[Length] && PendingLetters[Length] != '=')
    ++Length;
  char *Rest = PendingLetters + Length;
  int IsAmbiguous = 0, Index = findLongOption(C, Length, &IsAmbiguous);
  if (Index < 0 && MayBeShort)
    return 0;
  PendingLetters = 0;
  ++optind;
  if (Index < 0 || IsAmbiguous) {
    *Result = refuseOption(0, '?');
    return 1;
  }
  const struct LongOption *Option = C->Long + Index;
  if (*Rest && Option->Takes == TakesNoValue) {
    *Result = refuseOption(Option->Result, '?');
  } else if (!*Rest && Option->Takes == NeedsValue && optind >= C->Count) {
    *Result = refuseMissingValue(C, Option->Result);
  } else {
    optarg = *Rest                         ? Rest + 1
             : Option->Takes == NeedsValue ? C->Words[optind++]
                                           : 0;
    if (C->LongIndex)
      *C->LongIndex = Index;
    if (Option->Flag)
      *Option->Flag = Option->Result;
    *Result = Option->Flag ? 0 : Option->Result;
  }
  return 1;
}

static int readShortOption(const struct OptionCall *C) {
  char Letter = *PendingLetters++;
  const char *Entry = strchr(C->Letters, Letter);
  char *Rest = PendingLetters;
  optind += !*Rest;
  if (!Entry || Letter == ':' || Letter == ';')
    return refuseOption(Letter, '?');
  /* "W;" makes -W foo mean --foo. */
  if (Letter == 'W' && Entry[1] == ';' && C->Long) {
    if (!*Rest && optind == C->Count)
      return refuseMissingValue(C, Letter);
    struct OptionCall AsLong = *C;
    AsLong.Style = GnuOptions;
    PendingLetters = *Rest ? Rest : C->Words[optind];
    int Result;
    readLongOption(&AsLong, 0, &Result);
    return Result;
  }
  if (Entry[1] != ':')
    return Letter;
  PendingLetters = 0;
  if (*Rest) {
    optarg = Rest;
    ++optind;
  } else if (Entry[2] != ':') {
    if (optind == C->Count)
      return refuseMissingValue(C, Letter);
    optarg = C->Words[optind++];
  }
  return Letter;
}

static int readOption(struct OptionCall *C) {
  if (C->Count < 1)
    return -1;
  optarg = 0;
  char Mode = *C->Letters;
  C->Letters += Mode == '-' || Mode == '+';
  if (optind == 0 || !HasStartedOptions) {
    SkippedBegin = SkippedEnd = optind += optind == 0;
    PendingLetters = 0;
    HasStartedOptions = 1;
    ReturnsOperands = Mode == '-';
    /* The environment may have POSIXLY_CORRECT. */
    readEntries();
    StopsAtOperand = Mode == '+' || C->Style == PosixOptions ? 1
                     : __hornbeam_uses("setenv putenv")
                         ? __hornbeam_unmodelled_getopt_result()
                         : __hornbeam_typically(0);
  }
  if (PendingLetters && *PendingLetters)
    return readShortOption(C);
  if (!findOptionWord(C))
    return -1;
  char *Word = C->Words[optind];
  if (isOperandWord(Word)) {
    optarg = C->Words[optind++];
    return 1;
  }
  int HasTwoDashes = C->Long && Word[1] == '-', Result;
  PendingLetters = Word + 1 + HasTwoDashes;
  if (HasTwoDashes || (C->Long && C->Style == SingleDashLongOptions)) {
    int MayBeShort = !HasTwoDashes && strchr(C->Letters, Word[1]);
    if ((!MayBeShort || Word[2]) && readLongOption(C, MayBeShort, &Result))
      return Result;
  }
  return readShortOption(C);
}

static int nextOption(int Count, char **Words, const char *Letters,
                      const struct LongOption *Long, int *LongIndex,
                      enum OptionStyle Style) {
  struct OptionCall C = {Count, Words, Letters, Long, LongIndex, Style};
  int Result = readOption(&C);
  optopt = RefusedOption;
  return Result;
}

int MODEL(getopt)(int Count, char **Words, const char *Letters) {
  return nextOption(Count, Words, Letters, 0, 0, GnuOptions);
}

int MODEL(__posix_getopt)(int Count, char **Words, const char *Letters) {
  return nextOption(Count, Words, Letters, 0, 0, PosixOptions);
}

int MODEL(getopt_long)(int Count, char **Words, const char *Letters,
                       const struct LongOption *Long, int *LongIndex) {
  return nextOption(Count, Words, Letters, Long, LongIndex, GnuOptions);
}

int MODEL(getopt_long_only)(int Count, char **Words, const char *Letters,
                            const struct LongOption *Long, int *LongIndex) {
  return nextOption(Count, Words, Letters, Long, LongIndex,
                    SingleDashLongOptions);
}
