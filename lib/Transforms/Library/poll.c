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

int MODEL(select)(int Count, void *Readable, void *Writable, void *Exceptional,
                  void *Wait) {
  if (Count < 0)
    return failCall();
  loseTrackIf(!Wait || Count > MOST_FILES);
  size_t Bits = 8 * sizeof(long),
         Size = (Count + Bits - 1) / Bits * sizeof(long);
  if (Readable)
    forgetBytes(Readable, Size);
  if (Writable)
    forgetBytes(Writable, Size);
  if (Exceptional)
    forgetBytes(Exceptional, Size);
  if (Wait)
    forgetBytes(Wait, 2 * sizeof(long));
  return unmodelledCount(__INT_MAX__);
}
