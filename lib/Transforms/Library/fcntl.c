/* fcntl.h. The mode of a new file does not matter, so open is not variadic. */

/* BEGIN REPLAYED TOGETHER */
enum {
  OpenWriteOnly = 01,
  OpenAccess = 03,
  OpenCreate = 0100,
  OpenExclusive = 0200,
  OpenTruncate = 01000,
  OpenAppend = 02000,
  OpenNoTerminal = 0400,
  OpenNonBlocking = 04000,
  OpenCloseOnExec = 02000000,
  OpenHarmless = OpenNoTerminal | OpenNonBlocking | OpenCloseOnExec
};

int MODEL(open)(const char *Path, int Flags) {
  strlen(Path);
  if (tryCall())
    return -1;
  int IsStale = 0;
  if (__hornbeam_is_concrete()) {
    loseTrackIf((Flags & OpenAccess) == OpenAccess ||
                (Flags & ~(OpenAccess | OpenCreate | OpenExclusive |
                           OpenTruncate | OpenAppend | OpenHarmless)));
    IsStale =
        notePath(Path, OpensFile | (!(Flags & OpenCreate)   ? NeedsFile
                                    : Flags & OpenExclusive ? NeedsNoFile
                                                            : 0)) ||
        (Flags & (OpenWriteOnly | OpenExclusive | OpenTruncate | OpenAppend));
  }
  return noteRandomDevice(newDescriptor(IsStale, (Flags & OpenAccess) == 0),
                          Path);
}
int MODEL(open64)(const char *Path, int Flags) { return open(Path, Flags); }

int MODEL(openat)(int Directory, const char *Path, int Flags) {
  int Descriptor = open(Path, Flags);
  if (Descriptor >= 0)
    noteDirectory(Directory, Path);
  return Descriptor;
}
int MODEL(openat64)(int Directory, const char *Path, int Flags) {
  return openat(Directory, Path, Flags);
}

int MODEL(creat)(const char *Path, unsigned Mode) {
  return open(Path, OpenWriteOnly | OpenCreate | OpenTruncate);
}
int MODEL(creat64)(const char *Path, unsigned Mode) {
  return creat(Path, Mode);
}

int MODEL(fcntl)(int Descriptor, int Command, void *Argument) {
  /* F_GETFD, F_SETFD, F_GETFL and F_SETFL touch no memory. */
  if (Command < 1 || Command > 4) {
    loseTrackIf(1);
    __hornbeam_unknown(Argument, 0);
  }
  failCall();
  return __hornbeam_unmodelled_file_state();
}
int MODEL(fcntl64)(int Descriptor, int Command, void *Argument) {
  return fcntl(Descriptor, Command, Argument);
}
/* END REPLAYED */
