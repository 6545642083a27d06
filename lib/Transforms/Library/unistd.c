/* unistd.h. Any descriptor that is not negative may be open. */

/* BEGIN REPLAYED TOGETHER */
long __hornbeam_input_read(void);
char __hornbeam_input_read_byte(void);
long __hornbeam_input_write(void);

static long unmodelledCount(size_t Size) {
  return unmodelledOffset(Size < __LONG_MAX__ ? Size : __LONG_MAX__);
}

static long readStale(void *Buffer, size_t Size) {
  long Count = unmodelledCount(Size);
  if (Count > 0)
    forgetBytes(Buffer, Count);
  return Count;
}

/* The interpreter follows the bytes in the first few pipes, while a transfer
   cannot block. */
#define MOST_PIPES 4
static struct Pipe {
  char Bytes[512];
  size_t Length;
  int Reader, Writer;
} Pipes[MOST_PIPES];
static int PipeCount;

static struct Pipe *pipeAt(int Descriptor) {
  if (__hornbeam_uses("pipe pipe2"))
    if (__hornbeam_is_concrete())
      return knownFile(Descriptor) ? knownFile(Descriptor)->Pipe : 0;
  return 0;
}

static int makePipe(int *Ends) {
  if (tryCall())
    return -1;
  int Reader = newDescriptor(1, 1), Writer = newDescriptor(1, 1);
  Ends[0] = Reader;
  Ends[1] = Writer;
  if (__hornbeam_is_concrete()) {
    loseTrackIf(PipeCount >= MOST_PIPES);
    struct Pipe *New = &Pipes[PipeCount++ % MOST_PIPES];
    New->Reader = Reader;
    New->Writer = Writer;
    fileAt(Reader)->Pipe = fileAt(Writer)->Pipe = New;
    fileAt(Reader)->CannotSeek = fileAt(Writer)->CannotSeek = 1;
  }
  return 0;
}

int MODEL(pipe)(int *Ends) { return makePipe(Ends); }

int MODEL(pipe2)(int *Ends, int Flags) {
  if (makePipe(Ends))
    return -1;
  loseTrackIf(Flags & ~(OpenNonBlocking | OpenCloseOnExec));
  return 0;
}

/* The interpreter will stop at any transfer through this descriptor. */
static void leaveTransfersUnfollowed(int Descriptor) {
  static struct Pipe Unfollowed = {.Reader = -1, .Writer = -1};
  if (__hornbeam_is_concrete()) {
    fileAt(Descriptor)->Pipe = &Unfollowed;
    fileAt(Descriptor)->CannotSeek = 1;
  }
}

static long readPipe(int Descriptor, void *Buffer, size_t Size) {
  struct Pipe *Pipe = pipeAt(Descriptor);
  if (Descriptor != Pipe->Reader ||
      (Pipe->Length == 0 && pipeAt(Pipe->Writer) == Pipe))
    return loseTrackIf(1), readStale(Buffer, Size);
  size_t Count = Size < Pipe->Length ? Size : Pipe->Length;
  __builtin_memcpy(Buffer, Pipe->Bytes, Count);
  Pipe->Length -= Count;
  __builtin_memmove(Pipe->Bytes, Pipe->Bytes + Count, Pipe->Length);
  return Count;
}

static long writePipe(int Descriptor, const void *Buffer, size_t Size) {
  struct Pipe *Pipe = pipeAt(Descriptor);
  if (Descriptor != Pipe->Writer || pipeAt(Pipe->Reader) != Pipe ||
      Size > sizeof Pipe->Bytes - Pipe->Length)
    return loseTrackIf(1), unmodelledCount(Size);
  __builtin_memcpy(Pipe->Bytes + Pipe->Length, Buffer, Size);
  Pipe->Length += Size;
  return Size;
}

long MODEL(read)(int Descriptor, void *Buffer, size_t Size) {
  if (pipeAt(Descriptor))
    return readPipe(Descriptor, Buffer, Size);
  if (descriptorIsStale(Descriptor))
    return readStale(Buffer, Size);
  long Count = __hornbeam_input_read();
  __hornbeam_assume(Count >= -1);
  if (Count == -1 || Descriptor < 0)
    return failCall();
  __hornbeam_assume((size_t)Count <= Size);
  noteRead(Descriptor, (size_t)Count < Size);
  for (long I = 0; I < Count; ++I)
    ((char *)Buffer)[I] = __hornbeam_input_read_byte();
  return Count;
}

long MODEL(write)(int Descriptor, const void *Buffer, size_t Size) {
  __hornbeam_require_initialised(Buffer, Size);
  if (pipeAt(Descriptor))
    return writePipe(Descriptor, Buffer, Size);
  if (descriptorRefusesOutput(Descriptor))
    return unmodelledCount(Size);
  long Count = __hornbeam_input_write();
  __hornbeam_assume((Count == -1) | ((Count >= 0) & ((size_t)Count <= Size)));
  /* After a success too, which saves a branch on the input. */
  failCall();
  return Count | -(Descriptor < 0);
}

/* Any offset may have been read before. */
long MODEL(pread64)(int Descriptor, void *Buffer, size_t Size, long long At) {
  return Descriptor < 0 ? failCall() : readStale(Buffer, Size);
}
long MODEL(pread)(int Descriptor, void *Buffer, size_t Size, long At) {
  return pread64(Descriptor, Buffer, Size, At);
}

static void noteMove(int Descriptor) {
  if (Descriptor >= 0)
    makeStale(fileAt(Descriptor));
}

long MODEL(pwrite64)(int Descriptor, const void *Buffer, size_t Size,
                     long long At) {
  __hornbeam_require_initialised(Buffer, Size);
  noteMove(Descriptor);
  return unmodelledCount(Size);
}
long MODEL(pwrite)(int Descriptor, const void *Buffer, size_t Size, long At) {
  return pwrite64(Descriptor, Buffer, Size, At);
}

long MODEL(lseek)(int Descriptor, long Offset, int Whence) {
  noteMove(Descriptor);
  return unmodelledOffset(__LONG_MAX__);
}
long long MODEL(lseek64)(int Descriptor, long long Offset, int Whence) {
  noteMove(Descriptor);
  return unmodelledOffset(__LONG_LONG_MAX__);
}

int MODEL(ftruncate64)(int Descriptor, long long Size) {
  noteMove(Descriptor);
  return guessOnDescriptor(Descriptor);
}
int MODEL(ftruncate)(int Descriptor, long Size) {
  return ftruncate64(Descriptor, Size);
}

int MODEL(close)(int Descriptor) {
  if (isBadDescriptor(Descriptor))
    return failCall();
  if (__hornbeam_is_concrete()) {
    /* A stream that has lost its descriptor still has its buffer. */
    loseTrackIf(fileAt(Descriptor)->Stream != 0);
    int IsKnown = fileAt(Descriptor)->IsOwn;
    closeFile(fileAt(Descriptor));
    if (IsKnown)
      return expectCall();
  }
  return tryCall();
}

/* Two descriptors share one position, so neither has fresh data. */
static void shareFile(int Old, int New) {
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileAt(Old), *Copy = fileAt(New);
    loseTrackIf(File->Pipe || Copy->Stream);
    makeStale(File);
    /* Two inputs could disagree on whether it is a terminal. */
    File->IsOwn |= File->Terminal == Unasked;
    *Copy = *File;
    Copy->Stream = 0;
  }
}

int MODEL(dup)(int Descriptor) {
  if (tryOnDescriptor(Descriptor))
    return -1;
  int New = newDescriptor(1, 1);
  shareFile(Descriptor, New);
  return New;
}

int MODEL(dup2)(int Old, int New) {
  if (New < 0 ? failCall() : tryOnDescriptor(Old))
    return -1;
  shareFile(Old, New);
  return New;
}

int MODEL(dup3)(int Old, int New, int Flags) {
  return Old == New || (Flags & ~OpenCloseOnExec) ? failCall() : dup2(Old, New);
}

int MODEL(fsync)(int Descriptor) { return guessOnDescriptor(Descriptor); }
int MODEL(fdatasync)(int Descriptor) { return guessOnDescriptor(Descriptor); }

/* 0 if it is a terminal. The answer for an inherited descriptor is an input,
   and stays the same. */
static int tryOnTerminal(int Descriptor) {
  if (isBadDescriptor(Descriptor))
    return failCall();
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileAt(Descriptor);
    if (File->IsOwn || File->Socket)
      return guessCall();
    int Fails = __hornbeam_input_call_fails();
    if (File->Terminal == Unasked)
      File->Terminal = Fails ? IsNoTerminal : IsTerminal;
    File->CannotSeek |= File->Terminal == IsTerminal;
    return __hornbeam_typically(File->Terminal != IsTerminal) ? failCall()
                                                              : passCall();
  }
  return tryCall();
}

int MODEL(isatty)(int Descriptor) { return tryOnTerminal(Descriptor) == 0; }

/* Names. */

int MODEL(unlink)(const char *Path) {
  return tryOnPath(Path, NeedsFile | ChangesFile);
}
int MODEL(rmdir)(const char *Path) {
  return tryOnPath(Path, NeedsDirectory | ChangesFile);
}
int MODEL(unlinkat)(int Directory, const char *Path, int Flags) {
  int Needs = Flags & AtRemoveDirectory ? NeedsDirectory : NeedsFile;
  return tryOnPathAt(Directory, Path, Needs | ChangesFile,
                     Flags & ~AtRemoveDirectory);
}
int MODEL(renameat)(int OldDirectory, const char *Old, int NewDirectory,
                    const char *New) {
  if (rename(Old, New))
    return -1;
  noteDirectory(OldDirectory, Old);
  noteDirectory(NewDirectory, New);
  return 0;
}
int MODEL(chdir)(const char *Path) { return tryOnPath(Path, NeedsDirectory); }

int MODEL(access)(const char *Path, int Mode) {
  strlen(Path);
  return (unsigned)Mode > 7 ? failCall() : tryOnPath(Path, NeedsFile);
}

int MODEL(faccessat)(int Directory, const char *Path, int Mode, int Flags) {
  return tryOnPathAt(Directory, Path, NeedsFile,
                     (Mode & ~7) | (Flags & ~(AtNoFollow | AtEffectiveIds)));
}

int MODEL(truncate64)(const char *Path, long long Size) {
  strlen(Path);
  if (Size < 0 ? failCall() : tryCall())
    return -1;
  /* A descriptor of the file would go on giving data. */
  loseTrackIf(notePath(Path, NeedsFile | ChangesFile));
  return 0;
}
int MODEL(truncate)(const char *Path, long Size) {
  return truncate64(Path, Size);
}

int MODEL(chown)(const char *Path, unsigned Owner, unsigned Group) {
  return tryOnPath(Path, NeedsFile);
}
int MODEL(lchown)(const char *Path, unsigned Owner, unsigned Group) {
  return tryOnPath(Path, NeedsFile);
}
int MODEL(fchown)(int Descriptor, unsigned Owner, unsigned Group) {
  return tryOnDescriptor(Descriptor);
}

static int makeLink(const char *Old, const char *New) {
  strlen(Old);
  if (tryOnPath(New, NeedsNoFile | ChangesFile))
    return -1;
  loseTrackIf(!*Old);
  confuseNames();
  return 0;
}
int MODEL(symlink)(const char *Old, const char *New) {
  return makeLink(Old, New);
}
int MODEL(link)(const char *Old, const char *New) {
  if (makeLink(Old, New))
    return -1;
  notePath(Old, NeedsFile);
  return 0;
}

long MODEL(readlink)(const char *Path, char *Buffer, size_t Size) {
  strlen(Path);
  return readStale(Buffer, Size);
}
long MODEL(readlinkat)(int Directory, const char *Path, char *Buffer,
                       size_t Size) {
  return readlink(Path, Buffer, Size);
}

/* An unmodelled string of at most Size bytes, with its terminator. */
static void forgetString(char *Buffer, size_t Size) {
  long Length = unmodelledCount(Size - 1);
  __hornbeam_assume(Length >= 0);
  forgetBytes(Buffer, Length);
  Buffer[Length] = 0;
}
/* END REPLAYED */

char *MODEL(getcwd)(char *Buffer, size_t Size) {
  if (Buffer && Size < 2 ? failCall() : guessCall())
    return 0;
  if (!Buffer) {
    if (Size == 0)
      Size = (size_t)unmodelledCount(__INT_MAX__) + 3;
    if (!(Buffer = malloc(Size)))
      return 0;
  }
  forgetString(Buffer, Size);
  return Buffer;
}

/* Who the process is. That may change, as in a fork. */

int __hornbeam_unmodelled_identity(void);

static int processNumber(int Least) {
  return __builtin_elementwise_max(__hornbeam_unmodelled_identity(), Least);
}

/* Not static, since a function without a model may change it. */
int __hornbeam_own_process;

int MODEL(getpid)(void) {
  if (!__hornbeam_uses("kill"))
    return processNumber(1);
  /* kill must be able to tell that it is the target. */
  static int IsChosen;
  if (!IsChosen)
    __hornbeam_own_process = __hornbeam_typically(31416);
  IsChosen = 1;
  return __builtin_elementwise_max(__hornbeam_own_process, 1);
}
int MODEL(getppid)(void) { return processNumber(0); }
int MODEL(getpgrp)(void) { return processNumber(0); }

unsigned MODEL(getuid)(void) { return __hornbeam_unmodelled_identity(); }
unsigned MODEL(geteuid)(void) { return __hornbeam_unmodelled_identity(); }
unsigned MODEL(getgid)(void) { return __hornbeam_unmodelled_identity(); }
unsigned MODEL(getegid)(void) { return __hornbeam_unmodelled_identity(); }

/* A signal may end it early. */
static int doze(void) {
  *__errno_location() = __hornbeam_typically(*__errno_location());
  return __hornbeam_typically(0);
}

unsigned MODEL(sleep)(unsigned Seconds) { return doze(); }
int MODEL(usleep)(unsigned Microseconds) { return doze(); }

/* What the system is like. */

long __hornbeam_unmodelled_system_limit(void);

int MODEL(getpagesize)(void) {
#if defined(__x86_64__) || defined(__i386__)
  return PAGE_BYTES;
#else
  return __builtin_elementwise_max(__hornbeam_typically(PAGE_BYTES),
                                   PAGE_BYTES);
#endif
}

long MODEL(sysconf)(int Name) {
  enum { PageSize = 30 };
  if (Name == PageSize)
    return passCall(), getpagesize();
  failCall();
  return __hornbeam_unmodelled_system_limit();
}

int MODEL(gethostname)(char *Buffer, size_t Size) {
  size_t Length = (unsigned)__hornbeam_typically(8);
  __hornbeam_assume(Length <= LongestSystemName);
  forgetBytes(Buffer, Length < Size ? Length : Size);
  if (Length >= Size)
    return failCall();
  Buffer[Length] = 0;
  return passCall();
}
