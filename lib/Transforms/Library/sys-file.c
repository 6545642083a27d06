/* sys/file.h. */

/* BEGIN REPLAYED TOGETHER */
int MODEL(flock)(int Descriptor, int Operation) {
  enum { Shared = 1, Exclusive = 2, NonBlocking = 4, Unlock = 8 };
  if (tryOnDescriptor(Descriptor))
    return -1;
  if (__hornbeam_is_concrete()) {
    /* A second lock may have to wait for the program's first. */
    static int LockCount;
    int Kind = Operation & ~NonBlocking;
    loseTrackIf(Kind == Shared || Kind == Exclusive ? LockCount++ > 0
                                                    : Kind != Unlock);
  }
  return 0;
}
/* END REPLAYED */
