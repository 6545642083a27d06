/* Cases of sys/mman.h. */

#include "search.h"
#include <sys/mman.h>

static void useMapping(char *Start, size_t Size) {
  if (Start == MAP_FAILED)
    return;
  see((size_t)Start % 4096);
  seeBytes(Start, 32);
  /* The rest of the page is there too. */
  seeBytes(Start + 4095, 1);
  CALL(msync, Start, Size, ONE_OF(MS_ASYNC, MS_INVALIDATE, 99));
  CALL(madvise, Start, Size, ONE_OF(MADV_NORMAL, MADV_WILLNEED, MADV_DONTDUMP));
  if (below(2))
    CALL(mprotect, Start, Size, PROT_READ | PROT_WRITE);
  seeBytes(Start, 32);
  CALL(munmap, Start, Size);
}

#define MAPPING_CASE(Name)                                                     \
  CASE(Name) {                                                                 \
    size_t Size = ONE_OF(0, 1, 4096, 5000, -1);                                \
    int Protection = PROT_READ | ONE_OF(0, PROT_WRITE);                        \
    int Flags = ONE_OF(MAP_PRIVATE, MAP_PRIVATE, MAP_SHARED) |                 \
                ONE_OF(0, MAP_ANONYMOUS) | ONE_OF(0, MAP_NORESERVE);           \
    useMapping(CALL_FOR_POINTER(Name, 0, Size, Protection, Flags,              \
                                ONE_OF(0, 0, 1, -1), below(16) == 0),          \
               Size);                                                          \
  }
MAPPING_CASE(mmap)
MAPPING_CASE(mmap64)
