/* stdio.h: opening, closing and positioning streams. */

static void readEntries(void);
#define READ_ENVIRONMENT() readEntries()

/* BEGIN REPLAYED TOGETHER */
#ifndef READ_ENVIRONMENT
#define READ_ENVIRONMENT()
#endif

long long __hornbeam_unmodelled_file_position(void);

static void *newStream(int Descriptor) {
  void *Stream = allocateStream();
  if (__hornbeam_is_concrete())
    fileAt(Descriptor)->Stream = Stream;
  return Stream;
}

static int modeHas(const char *Mode, char Letter) {
  while (*Mode && *Mode != Letter)
    ++Mode;
  return *Mode != 0;
}

static int isBadMode(const char *Mode) {
  strlen(Mode);
  return *Mode != 'r' && *Mode != 'w' && *Mode != 'a';
}

static int openByMode(const char *Path, const char *Mode) {
  if (__hornbeam_is_concrete()) {
    int Reads = *Mode == 'r';
    int IsStale = notePath(Path, OpensFile | (Reads                ? NeedsFile
                                              : modeHas(Mode, 'x') ? NeedsNoFile
                                                                   : 0));
    return noteRandomDevice(
        newDescriptor(IsStale || !Reads, Reads && !modeHas(Mode, '+')), Path);
  }
  return 0;
}

void *MODEL(fopen)(const char *Path, const char *Mode) {
  strlen(Path);
  if (isBadMode(Mode) ? failCall() : tryCall())
    return 0;
  return newStream(openByMode(Path, Mode));
}
void *MODEL(fopen64)(const char *Path, const char *Mode) {
  return fopen(Path, Mode);
}

void *MODEL(fdopen)(int Descriptor, const char *Mode) {
  if (isBadMode(Mode) ? failCall() : tryOnDescriptor(Descriptor))
    return 0;
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileAt(Descriptor);
    int Writes = *Mode != 'r' || modeHas(Mode, '+');
    loseTrackIf(File->Stream || File->Pipe || (Writes && File->RefusesOutput));
    File->IsStale |= *Mode != 'r';
    File->RefusesOutput = !Writes;
  }
  return newStream(Descriptor);
}

void *MODEL(tmpfile)(void) {
  return tryCall() ? 0 : newStream(newDescriptor(1, 0));
}
void *MODEL(tmpfile64)(void) { return tmpfile(); }

/* What the command prints, and does to files, is its own affair. */
void *MODEL(popen)(const char *Command, const char *Mode) {
  strlen(Command);
  if (isBadMode(Mode) || *Mode == 'a' ? failCall() : tryCall())
    return 0;
  READ_ENVIRONMENT();
  loseTrackIf(Mode[1] != 0);
  confuseNames();
  int Descriptor = newDescriptor(1, 1);
  fileAt(Descriptor)->CannotSeek = 1;
  return newStream(Descriptor);
}

int MODEL(fileno)(void *Stream) {
  requireStream(Stream);
  passCall();
  int Descriptor = 0;
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileOf(Stream);
    if (File == &OutsideFile || File->Memory || File->IsClosed)
      return __hornbeam_unmodelled_file_state();
    while (File != &OpenFiles[Descriptor])
      ++Descriptor;
  }
  Descriptor = __hornbeam_typically(Descriptor);
  __hornbeam_assume(Descriptor >= -1);
  return Descriptor;
}
int MODEL(fileno_unlocked)(void *Stream) { return fileno(Stream); }

static int moveStream(void *Stream, int IsValid) {
  useStream(Stream);
  if (memoryOf(Stream)) {
    flushMemoryFile(memoryOf(Stream));
    loseTrackIf(1);
    HasLentMemory = 1;
  }
  dropPushback(Stream);
  struct OpenFile *File = fileOf(Stream);
  makeStale(File);
  if (IsValid && !File->CannotSeek ? expectCall() : guessCall())
    return -1;
  File->HasEnded = 0;
  File->Next = AnyCharacter;
  return 0;
}

/* A move backwards may pass the start. */
static int seekStream(void *Stream, long long Offset, int Whence) {
  return moveStream(Stream, (Offset >= 0) & (Offset <= __INT_MAX__) &
                                ((unsigned)Whence <= 2));
}

int MODEL(fseek)(void *Stream, long Offset, int Whence) {
  return seekStream(Stream, Offset, Whence);
}
int MODEL(fseeko)(void *Stream, long Offset, int Whence) {
  return seekStream(Stream, Offset, Whence);
}
int MODEL(fseeko64)(void *Stream, long long Offset, int Whence) {
  return seekStream(Stream, Offset, Whence);
}

void MODEL(rewind)(void *Stream) {
  moveStream(Stream, 1);
  fileOf(Stream)->HasFailed = 0;
}

static long long unmodelledOffset(long long Largest) {
  failCall();
  long long Offset = __hornbeam_unmodelled_file_position();
  if (__hornbeam_is_concrete())
    return Offset;
  __hornbeam_assume((Offset >= -1) & (Offset <= Largest));
  return Offset;
}

long MODEL(ftell)(void *Stream) {
  useStream(Stream);
  return unmodelledOffset(__LONG_MAX__);
}
long MODEL(ftello)(void *Stream) { return ftell(Stream); }
long long MODEL(ftello64)(void *Stream) {
  useStream(Stream);
  return unmodelledOffset(__LONG_LONG_MAX__);
}

/* An fpos_t is an offset and eight bytes of conversion state. */
static int getPosition(void *Stream, void *Position, size_t OffsetSize) {
  useStream(Stream);
  forgetBytes(Position, OffsetSize + 8);
  return expectCall();
}
int MODEL(fgetpos)(void *Stream, void *Position) {
  return getPosition(Stream, Position, sizeof(long));
}
int MODEL(fgetpos64)(void *Stream, void *Position) {
  return getPosition(Stream, Position, 8);
}
int MODEL(fsetpos)(void *Stream, const void *Position) {
  __hornbeam_require_readable(Position, sizeof(long) + 8);
  return moveStream(Stream, 0);
}
int MODEL(fsetpos64)(void *Stream, const void *Position) {
  __hornbeam_require_readable(Position, 16);
  return moveStream(Stream, 0);
}

int MODEL(remove)(const char *Path) {
  return tryOnPath(Path, NeedsFile | ChangesFile);
}

int MODEL(rename)(const char *Old, const char *New) {
  strlen(New);
  if (tryOnPath(Old, NeedsFile | ChangesFile))
    return -1;
  notePath(New, OpensFile);
  confuseNames();
  return 0;
}

void *MODEL(freopen)(const char *Path, const char *Mode, void *Stream) {
  if (Path)
    strlen(Path);
  useStream(Stream);
  dropPushback(Stream);
  endLoan(Stream);
  struct OpenFile *File = fileOf(Stream);
  if (memoryOf(Stream))
    __hornbeam_unknown(0, 0);
  if (__hornbeam_is_concrete())
    loseTrackIf(!Path || File->Memory || File == &OutsideFile);
  if (isBadMode(Mode) ? failCall() : tryCall()) {
    closeFile(File);
    File->Stream = Stream;
    return 0;
  }
  File->HasEnded = 0;
  if (__hornbeam_is_concrete())
    if (Path) {
      struct OpenFile *New = fileAt(openByMode(Path, Mode));
      struct OpenFile Opened = *New;
      closeFile(New);
      *File = Opened;
      File->Stream = Stream;
    }
  return Stream;
}
void *MODEL(freopen64)(const char *Path, const char *Mode, void *Stream) {
  return freopen(Path, Mode, Stream);
}

static int closeStream(void *Stream) {
  useStream(Stream);
  dropPushback(Stream);
  endLoan(Stream);
  if (memoryOf(Stream))
    flushMemoryFile(memoryOf(Stream));
  if (__hornbeam_is_outside(Stream))
    return expectCall();
  closeFile(fileOf(Stream));
  int Descriptor = standardDescriptor(Stream);
  if (Descriptor < 0)
    __hornbeam_release_own(Stream);
  else if (Descriptor == 0)
    HasClosedInput = 1;
  else if (Descriptor == 1)
    HasClosedOutput = 1;
  else
    HasClosedError = 1;
  return expectCall();
}

int MODEL(fclose)(void *Stream) { return closeStream(Stream); }

int MODEL(pclose)(void *Stream) {
  closeStream(Stream);
  guessCall();
  return __hornbeam_unmodelled_file_state();
}
/* END REPLAYED */

/* There is only one thread. */
void MODEL(flockfile)(void *Stream) { requireStream(Stream); }
void MODEL(funlockfile)(void *Stream) { requireStream(Stream); }

/* glibc's names have 15 characters, but the buffer must hold any. */
char *MODEL(tmpnam)(char *Buffer) {
  enum { MostBytes = 20 }; /* L_tmpnam */
  static char Shared[MostBytes];
  char *Name = Buffer ? Buffer : Shared;
  __hornbeam_require_writable(Name, MostBytes);
  if (expectCall())
    return 0;
  int Length = __hornbeam_typically(15);
  __hornbeam_assume((Length > 0) & (Length < MostBytes));
  forgetBytes(Name, Length);
  Name[Length] = 0;
  return Name;
}
