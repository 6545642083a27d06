/* sys/mman.h. A mapping that can be read is a block of whole pages. */

int __hornbeam_unmodelled_mapping(void);

#define PAGE_BYTES 4096
#define MAP_FAILED ((void *)-1)
#define PROT_READ 1
#define PROT_WRITE 2
#define MAP_PRIVATE 2
#define MAP_ANONYMOUS 0x20
/* MAP_NORESERVE, MAP_POPULATE and MAP_STACK. */
#define MAPPING_HINTS 0x2c000

/* The latest ones. munmap of any other, or of a part, is an unknown step. */
#define MOST_MAPPINGS 4
static struct {
  void *Start;
  size_t Bytes;
} Mappings[MOST_MAPPINGS];
static unsigned MappingCount;

static size_t wholePages(size_t Size) {
  return (Size + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
}

static void *mapPages(void *Hint, size_t Size, int Protection, int Flags) {
  int Kind = Flags & ~MAPPING_HINTS;
  int IsMemory = Kind == (MAP_PRIVATE | MAP_ANONYMOUS) &&
                 Protection == (PROT_READ | PROT_WRITE);
  /* Through any other mapping, the bytes of a file could change. */
  int IsCopy = Kind == MAP_PRIVATE && (Protection & PROT_READ);
  if (Hint || !(IsMemory || IsCopy)) {
    void *Anywhere = 0;
    __hornbeam_unknown(Hint, &Anywhere);
    return Anywhere;
  }
  /* Whether a file or much memory can be mapped depends on the system. */
  int IsDoubtful = IsCopy || Size > 1 << 30;
  if (Size == 0 || Size > __LONG_MAX__ - PAGE_BYTES ||
      (IsDoubtful ? __hornbeam_unmodelled_mapping()
                  : __hornbeam_typically(0))) {
    __hornbeam_errno =
        Size == 0 && IsMemory ? EINVAL : __hornbeam_unmodelled_mapping();
    return MAP_FAILED;
  }
  size_t Bytes = wholePages(Size);
  void *Start = __hornbeam_allocate_own(Bytes, PAGE_BYTES);
  __builtin_memset(Start, 0, Bytes);
  if (IsCopy)
    __hornbeam_scramble(Start, Bytes);
  unsigned Slot = MappingCount++ % MOST_MAPPINGS;
  Mappings[Slot].Start = Start;
  Mappings[Slot].Bytes = Bytes;
  return Start;
}

void *MODEL(mmap)(void *Hint, size_t Size, int Protection, int Flags,
                  int Descriptor, long Offset) {
  return mapPages(Hint, Size, Offset % PAGE_BYTES ? 0 : Protection, Flags);
}

void *MODEL(mmap64)(void *Hint, size_t Size, int Protection, int Flags,
                    int Descriptor, long long Offset) {
  return mapPages(Hint, Size, Offset % PAGE_BYTES ? 0 : Protection, Flags);
}

int MODEL(munmap)(void *Start, size_t Size) {
  for (int Slot = 0; Slot < MOST_MAPPINGS; ++Slot)
    if (Start && Mappings[Slot].Start == Start &&
        Mappings[Slot].Bytes == wholePages(Size)) {
      Mappings[Slot].Start = 0;
      __hornbeam_release_own(Start);
      return 0;
    }
  __hornbeam_unknown(Start, 0);
  return __hornbeam_unmodelled_mapping();
}
