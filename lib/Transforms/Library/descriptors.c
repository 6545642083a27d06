/* What streams and descriptors share: what the program knows of its files.

   A proof takes the world outside to be arbitrary, and needs none of this. A
   violation must be possible in some world, so the interpreter keeps track of
   what the program has seen and done, and whatever could contradict that is
   unmodelled. This state thus only chooses between an input, a typical value
   and an unmodelled one, which are all the same to a proof. */

/* BEGIN REPLAYED TOGETHER */
size_t strlen(const char *Text);
int *__errno_location(void);
int __hornbeam_input_call_fails(void);
int __hornbeam_unmodelled_errno(void);
int __hornbeam_unmodelled_file_state(void);

#define MOST_FILES 64

/* What scanf has seen of the next character. */
enum Lookahead { AnyCharacter, Separator, Mismatch, NoSpace };

struct OpenFile {
  void *Stream;
  struct MemoryFile *Memory;
  struct Pipe *Pipe;
  int IsTaken, IsClosed, IsOwn, RefusesOutput, CannotSeek;
  /* A standard stream goes one way, but its descriptor may go both. */
  int IsStandard;
  enum { Unasked, IsTerminal, IsNoTerminal } Terminal;
  enum { NoSocket, NewSocket, Bound, Listening, Connected } Socket;
  /* Its data is no fresh input: the program may know it already. */
  int IsStale;
  /* It gives any bytes, and as many as are asked for. */
  int IsRandom;
  int HasEnded, HasFailed;
  enum Lookahead Next;
  /* The character itself, if scanf has taken it as an input. */
  int HasPeeked, Peeked;
};

static struct OpenFile OpenFiles[MOST_FILES] = {
    {.IsTaken = 1, .IsStandard = 1, .RefusesOutput = 1},
    {.IsTaken = 1, .IsStandard = 1, .IsStale = 1},
    {.IsTaken = 1, .IsStandard = 1, .IsStale = 1}};

/* In the Horn clauses, one state stands for all files. */
static struct OpenFile EveryFile;

/* The branch ends the interpreter's run, so it gives no verdict past this. */
static void loseTrackIf(int Condition) {
  if (Condition && !__hornbeam_unmodelled_file_state())
    __hornbeam_assume(0);
}

static void forgetBytes(void *Start, size_t Size) {
  if (Size == 0)
    return;
  __hornbeam_require_writable(Start, Size);
  /* The rest of the caller's object keeps its value. */
  char Unmodelled[Size];
  __hornbeam_scramble(Unmodelled, Size);
  __builtin_memcpy(Start, Unmodelled, Size);
}

static int failCall(void) {
  *__errno_location() = __hornbeam_unmodelled_errno();
  return -1;
}

/* Even a call that succeeds may change errno. */
static int passCall(void) {
  *__errno_location() = __hornbeam_typically(*__errno_location());
  return 0;
}

/* 0 or -1, as an input chooses, or as is typical. */
static int tryCall(void) {
  return __hornbeam_input_call_fails() ? failCall() : passCall();
}
static int expectCall(void) {
  return __hornbeam_typically(0) ? failCall() : passCall();
}

/* The same, where only the real system could say. */
static int guessCall(void) {
  *__errno_location() = __hornbeam_unmodelled_errno();
  return -(__hornbeam_unmodelled_file_state() != 0);
}

/* Descriptors. One that the program has not closed may have been inherited. */

static struct OpenFile *fileAt(int Descriptor) {
  if (__hornbeam_is_concrete()) {
    int IsTracked = (unsigned)Descriptor < MOST_FILES;
    loseTrackIf(!IsTracked);
    struct OpenFile *File = &OpenFiles[IsTracked ? Descriptor : 0];
    File->IsTaken = !File->IsClosed;
    return File;
  }
  return &EveryFile;
}

static int isBadDescriptor(int Descriptor) {
  if (Descriptor < 0)
    return 1;
  if (__hornbeam_is_concrete())
    if ((unsigned)Descriptor < MOST_FILES && fileAt(Descriptor)->IsClosed)
      return __hornbeam_typically(1) != 0;
  return 0;
}

/* Null for a descriptor about which nothing is known. */
static struct OpenFile *knownFile(int Descriptor) {
  return (unsigned)Descriptor < MOST_FILES && !fileAt(Descriptor)->IsStandard
             ? fileAt(Descriptor)
             : 0;
}

static int descriptorRefusesOutput(int Descriptor) {
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = knownFile(Descriptor);
    loseTrackIf(File && File->Pipe);
    return File && File->RefusesOutput;
  }
  return 0;
}

static int descriptorIsStale(int Descriptor) {
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = knownFile(Descriptor);
    loseTrackIf(File && File->Pipe);
    return File && File->IsStale;
  }
  return 0;
}

static void makeStale(struct OpenFile *File) {
  File->IsStale = 1;
  File->IsStandard = 0;
}

static int tryOnDescriptor(int Descriptor) {
  return isBadDescriptor(Descriptor) ? failCall() : tryCall();
}
static int guessOnDescriptor(int Descriptor) {
  return isBadDescriptor(Descriptor) ? failCall() : guessCall();
}

static int newDescriptor(int IsStale, int RefusesOutput) {
  int Lowest = 3;
  if (__hornbeam_is_concrete()) {
    for (Lowest = 0; Lowest < MOST_FILES && OpenFiles[Lowest].IsTaken;)
      ++Lowest;
    *fileAt(Lowest) = (struct OpenFile){.IsTaken = 1,
                                        .IsOwn = 1,
                                        .IsStale = IsStale,
                                        .RefusesOutput = RefusesOutput};
  }
  int Descriptor = __hornbeam_typically(Lowest);
  __hornbeam_assume(Descriptor >= 0);
  return Descriptor;
}

static void closeFile(struct OpenFile *File) {
  if (__hornbeam_is_concrete())
    *File = (struct OpenFile){.IsClosed = 1, .IsStale = 1, .RefusesOutput = 1};
}

/* Names. Paths that end differently may be different files, so a set of files
   has a bit for each hash of a last component. */

static unsigned long long SeenNames, OpenedNames, ChangedNames;

enum PathUse {
  /* It fails if the file is missing, or if it exists. */
  NeedsFile = 1,
  NeedsNoFile = 2,
  OpensFile = 4,
  /* It removes the file, or makes it something other than a plain one. */
  ChangesFile = 8,
  NeedsDirectory = 16
};

static int pathStartsWith(const char *Path, const char *Prefix) {
  while (*Prefix && *Path == *Prefix)
    ++Path, ++Prefix;
  return !*Prefix;
}

/* Records a call that has succeeded. Returns whether the data is stale. */
static int notePath(const char *Path, int Use) {
  if (__hornbeam_is_concrete()) {
    unsigned Hash = 0, IsPlain = 0, EndsInSlash = 0;
    for (const char *Next = Path; *Next; ++Next) {
      if (*Next != '/' && EndsInSlash)
        Hash = IsPlain = 0;
      EndsInSlash = *Next == '/';
      if (!EndsInSlash) {
        Hash = (Hash * 31 + (unsigned char)*Next) % 65521;
        IsPlain |= *Next != '.';
      }
    }
    unsigned long long Name = 1ULL << Hash % 64;
    int IsSpecial = !IsPlain || EndsInSlash || pathStartsWith(Path, "/dev/") ||
                    pathStartsWith(Path, "/proc/") ||
                    pathStartsWith(Path, "/sys/");
    int WasOpened = (OpenedNames & Name) != 0;
    loseTrackIf(
        !*Path || (ChangedNames & Name) ||
        ((Use & NeedsNoFile) && (SeenNames & Name)) ||
        ((Use & NeedsDirectory) && WasOpened) ||
        (IsSpecial && (Use & (NeedsNoFile | ChangesFile))) ||
        ((!IsPlain || EndsInSlash) && (Use & OpensFile) && !(Use & NeedsFile)));
    SeenNames |= Name;
    OpenedNames |= Use & OpensFile ? Name : 0;
    ChangedNames |= Use & ChangesFile ? Name : 0;
    return IsSpecial || WasOpened;
  }
  return 0;
}

static int pathIs(const char *Path, const char *Other) {
  return pathStartsWith(Path, Other) && pathStartsWith(Other, Path);
}

/* For a descriptor that was just opened. Returns it. */
static int noteRandomDevice(int Descriptor, const char *Path) {
  if (__hornbeam_is_concrete())
    if (pathIs(Path, "/dev/urandom") || pathIs(Path, "/dev/random")) {
      struct OpenFile *File = fileAt(Descriptor);
      File->IsStale = !File->RefusesOutput;
      File->IsRandom = 1;
    }
  return Descriptor;
}

static void noteRead(int Descriptor, int IsShort) {
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = knownFile(Descriptor);
    loseTrackIf(File && File->IsRandom && IsShort);
  }
}

/* Any name may now lead to a file that the program knows. */
static void confuseNames(void) { SeenNames = OpenedNames = -1; }

static int tryOnPath(const char *Path, int Use) {
  strlen(Path);
  if (tryCall())
    return -1;
  notePath(Path, Use);
  return 0;
}

/* After a call of the *at family that has succeeded. The interpreter does not
   know which descriptors are directories. */
static void noteDirectory(int Directory, const char *Path) {
  enum { WorkingDirectory = -100 };
  if (__hornbeam_is_concrete())
    loseTrackIf(Directory != WorkingDirectory && *Path != '/');
}

enum { AtNoFollow = 0x100, AtRemoveDirectory = 0x200, AtEffectiveIds = 0x200 };

static int tryOnPathAt(int Directory, const char *Path, int Use,
                       int OtherFlags) {
  if (tryOnPath(Path, Use))
    return -1;
  noteDirectory(Directory, Path);
  loseTrackIf(OtherFlags);
  return 0;
}
/* END REPLAYED */
