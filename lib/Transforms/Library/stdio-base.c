/* stdio.h: what a stream is. Its object has only unmodelled bytes, and its
   state is that of its descriptor. */

/* No smaller than glibc's FILE. What is only declared has unmodelled bytes. */
extern void *StandardInput[40], *StandardOutput[40], *StandardError[40];

void *MODEL(stdin) = &StandardInput;
void *MODEL(stdout) = &StandardOutput;
void *MODEL(stderr) = &StandardError;

static int standardDescriptor(void *Stream) {
  return Stream == StandardInput    ? 0
         : Stream == StandardOutput ? 1
         : Stream == StandardError  ? 2
                                    : -1;
}

static void *allocateStream(void) {
  void *Stream = __hornbeam_allocate_own(sizeof StandardInput, 8);
  __hornbeam_scramble(Stream, sizeof StandardInput);
  return Stream;
}

/* BEGIN REPLAYED TOGETHER */
extern void *stdin, *stdout, *stderr;

/* A harness has its own versions of these. */
static int standardDescriptor(void *Stream);
static void *allocateStream(void);
static int readMemoryFile(struct MemoryFile *Memory);
static void writeMemoryFile(struct MemoryFile *Memory, const char *Bytes,
                            size_t Count);
static void flushMemoryFile(struct MemoryFile *Memory);

#define USES_MEMORY_FILES __hornbeam_uses("fmemopen open_memstream")
#define USES_PUSHBACK __hornbeam_uses("ungetc")

/* Whether a stream has memory of the program's that is not followed. */
static int HasLentMemory;

/* All streams from outside share a state, which is that of the last one. */
static struct OpenFile OutsideFile;

/* One character of pushback is exact. These are not static, since a function
   without a model may take it. */
void *__hornbeam_pushed_stream;
int __hornbeam_pushed_character;
static int HasPushback;

/* The object of a standard stream never ends, so fclose sets one of these. */
static int HasClosedInput, HasClosedOutput, HasClosedError;

static void requireStream(void *Stream) {
  __hornbeam_require_readable(Stream, 1);
  if (!__hornbeam_uses("fclose"))
    return;
  /* To end what is no block is a fault of the same kind, and cheap to prove
     absent. */
  static void *NoBlock[40];
  int Descriptor = standardDescriptor(Stream);
  if (Descriptor == 0   ? HasClosedInput
      : Descriptor == 1 ? HasClosedOutput
                        : Descriptor == 2 && HasClosedError)
    __hornbeam_release_own(NoBlock);
}

/* MOST_FILES if it has none. */
static int descriptorOf(void *Stream) {
  if (standardDescriptor(Stream) >= 0)
    return standardDescriptor(Stream);
  int Descriptor = 0;
  while (Descriptor < MOST_FILES && OpenFiles[Descriptor].Stream != Stream)
    ++Descriptor;
  loseTrackIf(Descriptor == MOST_FILES);
  return Descriptor;
}

static struct OpenFile *outsideFile(void *Stream) {
  struct OpenFile *File = &OutsideFile;
  loseTrackIf(File->Stream != Stream && (File->HasEnded | File->HasFailed |
                                         File->Next | File->HasPeeked));
  File->Stream = Stream;
  return File;
}

static struct OpenFile *fileOf(void *Stream) {
  if (__hornbeam_is_concrete()) {
    int At = __hornbeam_is_outside(Stream) ? MOST_FILES : descriptorOf(Stream);
    return At < MOST_FILES ? &OpenFiles[At] : outsideFile(Stream);
  }
  return &EveryFile;
}

static struct MemoryFile *memoryOf(void *Stream) {
  if (USES_MEMORY_FILES)
    if (__hornbeam_is_concrete())
      return fileOf(Stream)->Memory;
  return 0;
}

/* A buffer of the program's that setvbuf has given to a stream. */
struct Loan {
  void *Stream;
  char *Buffer;
  size_t Size;
};

/* Any more are memory that is not followed. */
static struct Loan FirstLoan, SecondLoan, ThirdLoan;
static int HasLoans;

#define MAY_HAVE_LOANS (__hornbeam_uses("setvbuf setbuf setbuffer") && HasLoans)

/* A loop over the loans, or a call for each, would cost the Horn prover an
   invariant at each use of a stream. */
static void endLoan(void *Stream) {
  if (!MAY_HAVE_LOANS)
    return;
  if (FirstLoan.Stream == Stream)
    FirstLoan.Stream = FirstLoan.Buffer = 0;
  if (SecondLoan.Stream == Stream)
    SecondLoan.Stream = SecondLoan.Buffer = 0;
  if (ThirdLoan.Stream == Stream)
    ThirdLoan.Stream = ThirdLoan.Buffer = 0;
}

#define LOAN_OF(Stream, Field)                                                 \
  (FirstLoan.Stream == Stream    ? FirstLoan.Field                             \
   : SecondLoan.Stream == Stream ? SecondLoan.Field                            \
   : ThirdLoan.Stream == Stream  ? ThirdLoan.Field                             \
                                 : 0)

/* A null stream, or one from outside, stands for any. Code without a body may
   have closed that, so no violation rests on its buffer. */
static void useLoan(void *Stream) {
  if (!MAY_HAVE_LOANS)
    return;
  if (!Stream || __hornbeam_is_outside(Stream)) {
    int Which = __hornbeam_typically(0);
    Stream = Which == 1   ? FirstLoan.Stream
             : Which == 2 ? SecondLoan.Stream
             : Which == 3 ? ThirdLoan.Stream
                          : 0;
  }
  if (Stream)
    forgetBytes(LOAN_OF(Stream, Buffer), LOAN_OF(Stream, Size));
}

static void useLentMemory(void *Stream) {
  useLoan(Stream);
  __hornbeam_use_kept_memory();
  if (__hornbeam_uses("setvbuf setbuf setbuffer fmemopen open_memstream"))
    if (HasLentMemory)
      __hornbeam_unknown(0, 0);
}

static void useStream(void *Stream) {
  requireStream(Stream);
  useLentMemory(Stream);
  passCall();
}

static int hasPushback(void *Stream) {
  if (USES_PUSHBACK)
    return HasPushback && __hornbeam_pushed_stream == Stream;
  return 0;
}

static int dropPushback(void *Stream) {
  if (!hasPushback(Stream))
    return 0;
  HasPushback = 0;
  __hornbeam_pushed_stream = 0;
  return 1;
}

static int hasStaleData(void *Stream) {
  if (__hornbeam_is_concrete())
    return fileOf(Stream)->IsStale;
  return 0;
}
/* END REPLAYED */
