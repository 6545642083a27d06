/* The search for the values with which a model does what the host did, and the
   primitives through which it steers the model. */

#include "search.h"
#include <setjmp.h>
#include <stdio.h>

#define COUNT(Array) (sizeof(Array) / sizeof *(Array))

/* A scrambled byte, which stands for any. No buffer starts with one. */
enum { AnyByte = 0xA5 };
/* No call sets errno to this. */
enum { OldErrno = 777 };

int IsModel, IsConcrete;
static int HasGivenUp;
static jmp_buf Retry;

__attribute__((noreturn)) void backOut(void) { longjmp(Retry, 1); }

static void giveUp(void) {
  HasGivenUp = 1;
  backOut();
}

static void requireRoom(int HasRoom) {
  if (HasRoom)
    return;
  dprintf(ReportDescriptor, "a case is too large for the search\n");
  abort();
}

static unsigned long long RandomState;

unsigned below(unsigned Limit) {
  RandomState = RandomState * 6364136223846793005ULL + 1442695040888963407ULL;
  return (RandomState >> 33) % Limit;
}

/* Memory. The buffers of a case, and the blocks of the models, last one run. */

static struct Block {
  unsigned char *Start;
  size_t Size;
  int IsBuffer;
} Blocks[64];
static unsigned BlockCount;
static _Alignas(4096) unsigned char Arena[1 << 17], Untouched[sizeof Arena];
static size_t ArenaUsed;

static void *newBlock(size_t Size, size_t Alignment, int IsBuffer) {
  size_t At = (ArenaUsed / Alignment + 1) * Alignment;
  if (BlockCount == COUNT(Blocks) || At > sizeof Arena ||
      Size > sizeof Arena - At) {
    requireRoom(IsModel);
    backOut();
  }
  ArenaUsed = At + Size;
  Blocks[BlockCount++] = (struct Block){Arena + At, Size, IsBuffer};
  return memset(Arena + At, '?', Size);
}

void *copyOf(const void *Start, size_t Size) {
  unsigned char *New = memcpy(newBlock(Size, 16, 1), Start, Size);
  memcpy(Untouched + (New - Arena), New, Size);
  return New;
}

void *buffer(size_t Size) {
  unsigned char Bytes[Size + 1];
  memset(Bytes, 1 + below(AnyByte - 1), Size);
  for (size_t I = 0; I < Size && I < 64; ++I)
    Bytes[I] = 1 + below(AnyByte - 1);
  return copyOf(Bytes, Size);
}

static void requireInside(const void *Pointer, size_t Size) {
  const unsigned char *Start = Pointer;
  if (Size == 0)
    return;
  if (!Start || Size > sizeof Arena)
    backOut();
  if (Start < Arena || Start >= Arena + sizeof Arena)
    return;
  for (struct Block *Each = Blocks; Each < Blocks + BlockCount; ++Each)
    if (Start >= Each->Start && Start + Size <= Each->Start + Each->Size)
      return;
  backOut();
}

/* The record of the host's run. */

static struct Call {
  const char *Name;
  long long Result;
  int Errno, MayBeAtypical;
  /* What a model may want to choose. */
  long long Hints[16];
  unsigned HintCount;
  char Bytes[64];
} Calls[32], *Call;
static unsigned CallCount, BytesChosen;
static unsigned char Record[1 << 16];
static size_t RecordUsed;

static void hint(long long Value) {
  for (unsigned I = 0; I < Call->HintCount; ++I)
    if (Call->Hints[I] == Value)
      return;
  if (!IsModel && Call->HintCount < COUNT(Call->Hints))
    Call->Hints[Call->HintCount++] = Value;
}

/* The host writes the next part of the record, and the models read it. */
static const unsigned char *recorded(const void *Start, size_t Size) {
  requireRoom(Size <= sizeof Record - RecordUsed);
  unsigned char *Part = Record + RecordUsed;
  RecordUsed += Size;
  return IsModel ? Part : memcpy(Part, Start, Size);
}

long remember(long Value) {
  memcpy(&Value, recorded(&Value, sizeof Value), sizeof Value);
  return Value;
}

void seeBytes(const void *Start, size_t Size) {
  requireInside(Start, Size);
  const unsigned char *Host = recorded(Start, Size), *Own = Start;
  for (size_t I = 0; I < Size; ++I)
    if (Own[I] != Host[I] && Own[I] != AnyByte)
      backOut();
}

long long see(long long Value) {
  hint(Value);
  if (memcmp(recorded(&Value, sizeof Value), &Value, sizeof Value))
    backOut();
  return Value;
}

void seeText(const char *Text) {
  size_t Length = ON_HOST(strlen(Text));
  hint(Length);
  hint(Length - 1);
  seeBytes(Text, Length + 1);
}

void suggestBytes(const void *Start, long Size) {
  requireRoom(Size <= (long)sizeof Call->Bytes);
  if (!IsModel && Size > 0)
    memcpy(Call->Bytes, Start, Size);
}

void allowAtypical(void) { Call->MayBeAtypical = 1; }

extern _Thread_local int __hornbeam_errno;

void beginCall(const char *Name) {
  requireRoom(CallCount < COUNT(Calls));
  Call = &Calls[CallCount++];
  if (!IsModel)
    *Call = (struct Call){Name};
  BytesChosen = 0;
  errno = __hornbeam_errno = OldErrno;
}

/* How much of a buffer the host has written, and its first new numbers. */
static void hintAtChanges(const struct Block *Buffer) {
  const unsigned char *Old = Untouched + (Buffer->Start - Arena);
  size_t End = Buffer->Size;
  while (End > 0 && Buffer->Start[End - 1] == Old[End - 1])
    --End;
  if (End > 0)
    hint(End);
  for (size_t At = 0; At < End && At < 8 && At + 4 <= Buffer->Size; At += 4)
    hint(*(int *)(Buffer->Start + At));
}

long long endCall(long long Result) {
  int Errno = IsModel ? __hornbeam_errno : errno;
  if (!IsModel)
    Call->Result = Result, Call->Errno = Errno;
  hint(0);
  hint(1);
  see(Result);
  see(Errno);
  for (struct Block *Each = Blocks; Each < Blocks + BlockCount; ++Each)
    if (Each->IsBuffer) {
      seeBytes(Each->Start, Each->Size);
      if (!IsModel)
        hintAtChanges(Each);
    }
  return Result;
}

/* Choices. The runs count through them as an odometer does. */

static struct {
  unsigned Taken, Count;
} Choices[256];
static unsigned ChoicesMade, ChoicesFixed;

static unsigned chooseBelow(unsigned Count) {
  if (ChoicesMade == COUNT(Choices))
    backOut();
  if (ChoicesMade >= ChoicesFixed)
    Choices[ChoicesMade].Taken = 0;
  Choices[ChoicesMade].Count = Count;
  return Choices[ChoicesMade++].Taken;
}

static int advanceChoices(void) {
  for (ChoicesFixed = ChoicesMade; ChoicesFixed > 0; --ChoicesFixed)
    if (++Choices[ChoicesFixed - 1].Taken < Choices[ChoicesFixed - 1].Count)
      return 1;
  return 0;
}

static char suggestedByte(void) {
  return Call->Bytes[BytesChosen++ % sizeof Call->Bytes];
}

/* Any value would be right here. The special cases only shorten the search. */
long long choose(const char *Name, const char *Function) {
  if (!strcmp(Function, "loseTrackIf"))
    return IsConcrete ? giveUp(), 0 : 1;
  if (!strcmp(Name, "unmodelled_errno"))
    return Call->Errno;
  /* The cases ask for one address. */
  if (!strcmp(Function, "listAddresses"))
    return 0;
  if (!strcmp(Name, "input_read_byte"))
    return suggestedByte();
  if (!strcmp(Name, "input_call_fails"))
    return chooseBelow(2) == (Call->Errno == OldErrno);
  return Call->Hints[chooseBelow(Call->HintCount)];
}

int chooseTypically(int Value, const char *Function) {
  if (IsConcrete && !Call->MayBeAtypical)
    return Value;
  if (!strcmp(Function, "passCall"))
    return Call->Errno;
  if (!strcmp(Function, "chooseLetter"))
    return suggestedByte();
  unsigned Taken = chooseBelow(Call->HintCount + 1);
  return Taken == 0 ? Value : Call->Hints[Taken - 1];
}

/* The other primitives. */

void *StandardInput[40], *StandardOutput[40], *StandardError[40];

void __hornbeam_assume(int Condition) {
  if (!Condition)
    backOut();
}
void __hornbeam_unknown(const void *First, const void *Second) { giveUp(); }
void __hornbeam_require_readable(const void *Start, size_t Size) {
  requireInside(Start, Size);
}
void __hornbeam_require_initialised(const void *Start, size_t Size) {
  requireInside(Start, Size);
}
void __hornbeam_require_writable(void *Start, size_t Size) {
  requireInside(Start, Size);
}
void __hornbeam_scramble(void *Start, size_t Size) {
  requireInside(Start, Size);
  memset(Start, AnyByte, Size);
}
void *__hornbeam_allocate_own(size_t Size, size_t Alignment) {
  return newBlock(Size, Alignment, 0);
}
void *__hornbeam_allocate(size_t Size, size_t Alignment) {
  return newBlock(Size, Alignment, 0);
}
void *allocateForModel(size_t Size) { return newBlock(Size, 16, 0); }
void __hornbeam_release_own(void *Block) {
  for (struct Block *Each = Blocks; Each < Blocks + BlockCount; ++Each)
    if (Each->Start == Block && !Each->IsBuffer) {
      Each->Size = 0;
      return;
    }
  if (Block)
    backOut();
}
void __hornbeam_disturb(void *Object) {}
_Bool __hornbeam_checks_readonly(void) { return 0; }
void __hornbeam_may_interrupt(const void *Handler) {}
int __hornbeam_is_jumping(void) { return 0; }
_Bool __hornbeam_is_concrete(void) { return IsConcrete; }
_Bool __hornbeam_is_outside(const void *Pointer) { return 0; }
_Bool __hornbeam_uses(const char *Names) { return 1; }

/* The search. */

/* A model with a loop has no end of choices. */
enum { MostRuns = 50000 };

extern char __start_models_data[], __stop_models_data[], __start_models_bss[],
    __stop_models_bss[];

static void run(const struct Case *Case, unsigned Seed) {
  RandomState = Seed;
  BlockCount = ArenaUsed = RecordUsed = CallCount = ChoicesMade = 0;
  Case->Run();
}

static int tryOnModels(const struct Case *Case, unsigned Seed) {
  if (setjmp(Retry))
    return 0;
  run(Case, Seed);
  return 1;
}

enum Outcome compare(const struct Case *Case, unsigned Seed) {
  IsModel = HasGivenUp = ChoicesFixed = 0;
  run(Case, Seed);
  unsigned HostCalls = CallCount, Furthest = 1, Runs = 0;

  char Data[__stop_models_data - __start_models_data];
  char Zeroed[__stop_models_bss - __start_models_bss];
  memcpy(Data, __start_models_data, sizeof Data);
  memcpy(Zeroed, __start_models_bss, sizeof Zeroed);
  IsModel = 1;
  do {
    if (tryOnModels(Case, Seed)) {
      for (struct Call *Each = Calls; Each < Calls + HostCalls; ++Each)
        if (Each->Errno == OldErrno || Each->Errno == EINTR)
          noteSuccess(Each->Name);
      return Allowed;
    }
    Furthest = CallCount > Furthest ? CallCount : Furthest;
    memcpy(__start_models_data, Data, sizeof Data);
    memcpy(__start_models_bss, Zeroed, sizeof Zeroed);
  } while (advanceChoices() && ++Runs < MostRuns);
  if (HasGivenUp && Runs < MostRuns)
    return GivenUp;
  Call = &Calls[Furthest - 1];
  dprintf(ReportDescriptor,
          "the model of %s does not allow what the host did: %lld, errno %d\n",
          Call->Name, Call->Result, Call->Errno);
  return NotAllowed;
}
