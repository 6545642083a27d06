/* sys/mman.h. A mapping that can be read is a block of whole pages. */

int __hornbeam_unmodelled_mapping(void);

#define PAGE_BYTES 4096
#define MAP_FAILED ((void *)-1)
#define PROT_READ 1
#define PROT_WRITE 2
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_ANONYMOUS 0x20
/* MAP_NORESERVE, MAP_POPULATE and MAP_STACK. */
#define MAPPING_HINTS 0x2c000

/* The latest ones. munmap of any other, or of a part, is an unknown step. */
#define MOST_MAPPINGS 4
static struct Mapping {
  char *Start, *Block;
  size_t Bytes;
} Mappings[MOST_MAPPINGS];
static unsigned MappingCount;

/* Memory outside the program counts as writable, and this does not. It is weak
   so that the models can be linked natively. */
extern const char ReadOnlyPages[sizeof(long) < 8 ? 1ULL << 28 : 1ULL << 47]
    __attribute__((weak, aligned(PAGE_BYTES)));

/* What another process, or a write to the file, may do at any time. */
static void changePages(void *Exposed) { __hornbeam_disturb(Exposed); }

static size_t wholePages(size_t Size) {
  return (Size + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
}

static void *newMapping(size_t Bytes, int IsFile, int MayChange) {
  /* A margin makes free a fault, but hides an access just before the start. So
     a proof must hold without it too. */
  size_t Margin = 0;
  if (__hornbeam_uses("free realloc reallocarray"))
    Margin = __hornbeam_typically(1) ? PAGE_BYTES : 0;
  char *Block = __hornbeam_allocate_own(Margin + Bytes, PAGE_BYTES);
  if (IsFile || Margin)
    __hornbeam_scramble(Block, Margin + Bytes);
  if (!IsFile)
    __builtin_memset(Block + Margin, 0, Bytes);
  if (MayChange) {
    __hornbeam_may_interrupt(Block);
    __hornbeam_may_interrupt(changePages);
  }
  Mappings[MappingCount++ % MOST_MAPPINGS] =
      (struct Mapping){Block + Margin, Block, Bytes};
  return Block + Margin;
}

static int giveUpOnPages(void *Start) {
  /* The next access to them may end the program. */
  loseTrackIf(1);
  __hornbeam_unknown(Start, 0);
  return __hornbeam_unmodelled_mapping();
}

static void *mapPages(void *Hint, size_t Size, int Protection, int Flags) {
  int Sharing = Flags & ~(MAPPING_HINTS | MAP_ANONYMOUS);
  int IsFile = !(Flags & MAP_ANONYMOUS), IsWritable = Protection & PROT_WRITE;
  /* No block is this large. With 64 bits, no mapping is either. */
  int IsHuge = Size > __LONG_MAX__ - 2 * PAGE_BYTES;
  if (Hint || (Sharing != MAP_PRIVATE && Sharing != MAP_SHARED) ||
      (Protection & ~PROT_WRITE) != PROT_READ ||
      (!IsWritable && __hornbeam_checks_readonly()) ||
      (sizeof(long) < 8 && IsHuge)) {
    void *Anywhere = 0;
    __hornbeam_unknown(Hint, &Anywhere);
    if (!IsWritable && __hornbeam_unmodelled_mapping())
      return (void *)ReadOnlyPages;
    return Anywhere;
  }
  /* Whether a file or much memory can be mapped depends on the system. And the
     interpreter would run past a write that the protection forbids. */
  int IsDoubtful = IsFile || Size > 1 << 30 || !IsWritable;
  if (Size == 0 || IsHuge ||
      (IsDoubtful ? __hornbeam_unmodelled_mapping()
                  : __hornbeam_typically(0))) {
    __hornbeam_errno =
        Size == 0 && !IsFile ? EINVAL : __hornbeam_unmodelled_mapping();
    return MAP_FAILED;
  }
  /* Even a private mapping may show later changes of its file. */
  return newMapping(wholePages(Size), IsFile, IsFile || Sharing == MAP_SHARED);
}

void *MODEL(mmap)(void *Hint, size_t Size, int Protection, int Flags,
                  int Descriptor, long Offset) {
  return mapPages(Hint, Size, Offset % PAGE_BYTES ? 0 : Protection, Flags);
}

void *MODEL(mmap64)(void *Hint, size_t Size, int Protection, int Flags,
                    int Descriptor, long long Offset) {
  return mapPages(Hint, Size, Offset % PAGE_BYTES ? 0 : Protection, Flags);
}

/* Null unless it is the whole of a known mapping. */
static struct Mapping *findMapping(void *Start, size_t Size) {
  for (int Slot = 0; Slot < MOST_MAPPINGS; ++Slot)
    if (Start && Mappings[Slot].Start == Start &&
        Mappings[Slot].Bytes == wholePages(Size))
      return &Mappings[Slot];
  return 0;
}

int MODEL(munmap)(void *Start, size_t Size) {
  struct Mapping *Old = findMapping(Start, Size);
  if (!Old)
    return giveUpOnPages(Start);
  Old->Start = 0;
  __hornbeam_release_own(Old->Block);
  return 0;
}

/* A block cannot lose a right, so that is an unknown step. */
int MODEL(mprotect)(void *Start, size_t Size, int Protection) {
  if (Protection != (PROT_READ | PROT_WRITE) || !findMapping(Start, Size))
    return giveUpOnPages(Start);
  return guessCall();
}

int MODEL(msync)(void *Start, size_t Size, int Flags) { return guessCall(); }

int MODEL(madvise)(void *Start, size_t Size, int Advice) {
  /* From MADV_NORMAL to MADV_WILLNEED, and from MADV_HUGEPAGE to MADV_DODUMP.
     Others can discard the bytes. */
  int IsHint = (Advice >= 0 && Advice <= 3) || (Advice >= 14 && Advice <= 17);
  return IsHint ? guessCall() : giveUpOnPages(Start);
}
