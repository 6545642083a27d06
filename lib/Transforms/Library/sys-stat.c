/* sys/stat.h and utime.h. A file's status has to agree with its data and with
   all that the program has done, so it is unmodelled. */

/* BEGIN REPLAYED TOGETHER */
#if defined(__x86_64__)
enum { StatusSize = 144, Status64Size = 144 };
#elif defined(__i386__)
enum { StatusSize = 88, Status64Size = 96 };
#elif defined(__aarch64__) || (defined(__riscv) && __riscv_xlen == 64)
enum { StatusSize = 128, Status64Size = 128 };
#else
enum { StatusSize = 0, Status64Size = 0 };
#endif

static int giveStatus(int Result, void *Status, size_t Size) {
  if (Size == 0)
    __hornbeam_unknown(Status, 0);
  else if (Result == 0)
    forgetBytes(Status, Size);
  return Result;
}

int MODEL(stat)(const char *Path, void *Status) {
  return giveStatus(tryOnPath(Path, NeedsFile), Status, StatusSize);
}
int MODEL(stat64)(const char *Path, void *Status) {
  return giveStatus(tryOnPath(Path, NeedsFile), Status, Status64Size);
}
int MODEL(lstat)(const char *Path, void *Status) { return stat(Path, Status); }
int MODEL(lstat64)(const char *Path, void *Status) {
  return stat64(Path, Status);
}
int MODEL(fstat)(int Descriptor, void *Status) {
  return giveStatus(tryOnDescriptor(Descriptor), Status, StatusSize);
}
int MODEL(fstat64)(int Descriptor, void *Status) {
  return giveStatus(tryOnDescriptor(Descriptor), Status, Status64Size);
}

int MODEL(fstatat)(int Directory, const char *Path, void *Status, int Flags) {
  return giveStatus(
      tryOnPathAt(Directory, Path, NeedsFile, Flags & ~AtNoFollow), Status,
      StatusSize);
}
int MODEL(fstatat64)(int Directory, const char *Path, void *Status, int Flags) {
  return giveStatus(
      tryOnPathAt(Directory, Path, NeedsFile, Flags & ~AtNoFollow), Status,
      Status64Size);
}

int MODEL(chmod)(const char *Path, unsigned Mode) {
  return tryOnPath(Path, NeedsFile);
}
int MODEL(fchmod)(int Descriptor, unsigned Mode) {
  return tryOnDescriptor(Descriptor);
}
int MODEL(mkdir)(const char *Path, unsigned Mode) {
  return tryOnPath(Path, NeedsNoFile | ChangesFile);
}
int MODEL(mkdirat)(int Directory, const char *Path, unsigned Mode) {
  return tryOnPathAt(Directory, Path, NeedsNoFile | ChangesFile, 0);
}
int MODEL(mkfifo)(const char *Path, unsigned Mode) {
  return tryOnPath(Path, NeedsNoFile | ChangesFile);
}

unsigned MODEL(umask)(unsigned Mask) {
  return __hornbeam_unmodelled_file_state() & 0777;
}

int MODEL(utime)(const char *Path, const void *Times) {
  if (Times)
    __hornbeam_require_initialised(Times, 2 * sizeof(long));
  return tryOnPath(Path, NeedsFile);
}
/* END REPLAYED */
