/* stdio.h: streams in memory. The interpreter follows plain reading and
   writing. In the Horn clauses, each use of a stream is an unknown step. */

struct MemoryFile {
  /* The program's buffer. That of open_memstream grows, and is published. */
  char *Buffer, **Published;
  size_t *PublishedLength;
  /* The stream's own idea of the contents, since it may buffer them. */
  char *Contents;
  size_t Size, Position, Flushed;
};

static void giveUpMemoryFile(struct MemoryFile *Memory) {
  loseTrackIf(1);
  HasLentMemory = 1;
  __hornbeam_unknown(Memory, 0);
}

static int readMemoryFile(struct MemoryFile *Memory) {
  if (Memory->Position >= Memory->Size)
    return -1;
  size_t At = Memory->Position++;
  return Memory->Buffer[At] == Memory->Contents[At]
             ? (unsigned char)Memory->Contents[At]
             : __hornbeam_unmodelled_data_seen_before();
}

static void growMemoryFile(struct MemoryFile *Memory, size_t Size) {
  char *Larger = __hornbeam_allocate_own(Size, 8);
  __builtin_memcpy(Larger, Memory->Contents, Memory->Position);
  __hornbeam_release_own(Memory->Contents);
  Memory->Contents = Larger;
  Memory->Buffer = realloc(Memory->Buffer, Size);
  Memory->Size = Size;
  if (!Memory->Buffer)
    giveUpMemoryFile(Memory);
}

static void writeMemoryFile(struct MemoryFile *Memory, const char *Bytes,
                            size_t Count) {
  if (Count == 0)
    return;
  size_t End = Memory->Position + Count;
  if (End >= Memory->Size && !Memory->Published)
    return giveUpMemoryFile(Memory);
  if (End >= Memory->Size)
    growMemoryFile(Memory, 2 * End + 100);
  __builtin_memcpy(Memory->Contents + Memory->Position, Bytes, Count);
  /* They may arrive at any time until the next flush. */
  forgetBytes(Memory->Buffer + Memory->Flushed, End - Memory->Flushed + 1);
  Memory->Position = End;
}

static void flushMemoryFile(struct MemoryFile *Memory) {
  size_t From = Memory->Flushed, End = Memory->Position;
  if (From == (size_t)-1) /* It is for reading. */
    return;
  __builtin_memcpy(Memory->Buffer + From, Memory->Contents + From, End - From);
  /* glibc adds no terminator to data that ends in one, and POSIX does. */
  if (End > From && !Memory->Published)
    loseTrackIf(Memory->Contents[End - 1] == 0);
  if (End > From || Memory->Published)
    Memory->Buffer[End] = 0;
  Memory->Flushed = End;
  if (Memory->Published) {
    *Memory->Published = Memory->Buffer;
    *Memory->PublishedLength = End;
  }
}

static void *newMemoryStream(struct MemoryFile Initial, int Reads) {
  struct MemoryFile *Memory = __hornbeam_allocate_own(sizeof *Memory, 8);
  *Memory = Initial;
  Memory->Contents = __hornbeam_allocate_own(Memory->Size, 8);
  if (Reads) {
    __builtin_memcpy(Memory->Contents, Memory->Buffer, Memory->Size);
    Memory->Flushed = -1;
  }
  /* It has no descriptor, so it takes a state that none is likely to need. */
  int Last = MOST_FILES - 1;
  while (Last > 3 && OpenFiles[Last].IsTaken)
    --Last;
  loseTrackIf(Last == 3);
  OpenFiles[Last] = (struct OpenFile){.Memory = Memory,
                                      .IsTaken = 1,
                                      .IsStale = !Reads,
                                      .RefusesOutput = Reads};
  return newStream(Last);
}

static void *lendToStream(void *First, void *Second) {
  HasLentMemory = 1;
  __hornbeam_unknown(First, Second);
  return guessCall() ? 0 : newStream(newDescriptor(1, 1));
}

void *MODEL(fmemopen)(void *Buffer, size_t Size, const char *Mode) {
  if (isBadMode(Mode) ? failCall() : expectCall())
    return 0;
  if (__hornbeam_is_concrete())
    if (Buffer && Size != 0 && *Mode != 'a' && !modeHas(Mode, '+')) {
      /* Only some versions of glibc start with an empty string. */
      if (*Mode == 'w')
        forgetBytes(Buffer, 1);
      return newMemoryStream(
          (struct MemoryFile){.Buffer = Buffer, .Size = Size}, *Mode == 'r');
    }
  return lendToStream(Buffer, 0);
}

void *MODEL(open_memstream)(char **Text, size_t *Length) {
  if (expectCall())
    return 0;
  if (__hornbeam_is_concrete()) {
    struct MemoryFile Initial = {.Buffer = malloc(8192),
                                 .Published = Text,
                                 .PublishedLength = Length,
                                 .Size = 8192};
    return Initial.Buffer ? newMemoryStream(Initial, 0) : 0;
  }
  return lendToStream(Text, Length);
}
