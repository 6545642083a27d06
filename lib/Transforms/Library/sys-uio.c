/* sys/uio.h. */

static long readStale(void *Buffer, size_t Size);

struct Segment {
  void *Start;
  size_t Size;
};

long MODEL(readv)(int Descriptor, const struct Segment *Parts, int Count) {
  loseTrackIf(1);
  for (int I = 0; I < Count; ++I)
    readStale(Parts[I].Start, Parts[I].Size);
  return unmodelledCount(__LONG_MAX__);
}

long MODEL(writev)(int Descriptor, const struct Segment *Parts, int Count) {
  size_t Total = 0;
  for (int I = 0; I < Count; ++I) {
    __hornbeam_require_initialised(Parts[I].Start, Parts[I].Size);
    Total += Parts[I].Size;
  }
  descriptorRefusesOutput(Descriptor);
  return unmodelledCount(Total);
}
