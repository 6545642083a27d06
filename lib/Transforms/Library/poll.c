/* poll.h and sys/select.h. What is ready has to agree with later transfers, so
   it is unmodelled. */

static long unmodelledCount(size_t Size);

struct PolledDescriptor {
  int Descriptor;
  short Wanted, Found;
};

int MODEL(poll)(struct PolledDescriptor *All, unsigned long Count, int Wait) {
  /* It may never return. */
  loseTrackIf(Wait < 0);
  for (unsigned long I = 0; I < Count; ++I) {
    __hornbeam_require_initialised(&All[I].Descriptor, sizeof(int));
    All[I].Found = __hornbeam_unmodelled_file_state();
  }
  return unmodelledCount(Count < __INT_MAX__ ? Count : __INT_MAX__);
}

static void updateBytes(void *Start, size_t Size) {
  __hornbeam_require_initialised(Start, Size);
  forgetBytes(Start, Size);
}

int MODEL(select)(int Count, void *Readable, void *Writable, void *Exceptional,
                  void *Wait) {
  /* glibc writes the time that is left even after a failure. */
  if (Wait)
    updateBytes(Wait, 2 * sizeof(long));
  if (Count < 0)
    return failCall();
  loseTrackIf(!Wait || Count > MOST_FILES);
  size_t Bits = 8 * sizeof(long),
         Size = (Count + Bits - 1) / Bits * sizeof(long);
  if (Readable)
    updateBytes(Readable, Size);
  if (Writable)
    updateBytes(Writable, Size);
  if (Exceptional)
    updateBytes(Exceptional, Size);
  return unmodelledCount(__INT_MAX__);
}
