/* stdlib.h: the functions that use the file system, or run a command. */

int MODEL(system)(const char *Command) {
  if (Command) {
    strlen(Command);
    readEntries();
    /* It may do anything to the files, and need not end. */
    loseTrackIf(1);
  }
  failCall();
  return __hornbeam_unmodelled_file_state();
}

/* BEGIN REPLAYED TOGETHER */
static long unmodelledCount(size_t Size);
static void forgetString(char *Buffer, size_t Size);

char *MODEL(realpath)(const char *Path, char *Buffer) {
  enum { LongestPath = 4096 };
  if (!Path)
    return failCall(), (char *)0;
  strlen(Path);
  if (Buffer) {
    /* glibc may work in it, and leave a part of the path after a failure. */
    unsigned Used = __hornbeam_typically(0);
    __hornbeam_assume(Used <= LongestPath);
    forgetBytes(Buffer, Used);
  }
  if (tryOnPath(Path, NeedsFile))
    return 0;
  size_t Size = LongestPath;
  if (!Buffer) {
    Size = (size_t)unmodelledCount(__INT_MAX__ - 3) + 3;
    if (!(Buffer = malloc(Size)))
      return 0;
  }
  Buffer[0] = '/';
  forgetString(Buffer + 1, Size - 1);
  return Buffer;
}

static char chooseLetter(int Typical) {
  int Letter = __hornbeam_typically(Typical);
  __hornbeam_assume((Letter >= '0') & (Letter <= 'z'));
  return Letter;
}

/* Replaces the XXXXXX at its end, and makes the file. */
static int tryOnTemplate(char *Template, int Use) {
  size_t Length = strlen(Template);
  if (Length < 6 || !pathStartsWith(Template + Length - 6, "XXXXXX"))
    return failCall();
  int Letter = 'a';
  if (__hornbeam_is_concrete()) {
    static int NameCount;
    Letter += NameCount++;
    loseTrackIf(Letter > 'z');
  }
  for (size_t At = Length - 6; At < Length; ++At)
    Template[At] = chooseLetter(Letter);
  return tryOnPath(Template, NeedsNoFile | Use);
}

int MODEL(mkstemp)(char *Template) {
  return tryOnTemplate(Template, OpensFile) ? -1 : newDescriptor(1, 0);
}
int MODEL(mkstemp64)(char *Template) { return mkstemp(Template); }

char *MODEL(mkdtemp)(char *Template) {
  return tryOnTemplate(Template, ChangesFile) ? 0 : Template;
}
/* END REPLAYED */
