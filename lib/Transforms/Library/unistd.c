/* unistd.h. Any descriptor that is not negative may be open. */

/* BEGIN REPLAYED */
int *__errno_location(void);
long __hornbeam_input_read(void);
char __hornbeam_input_read_byte(void);
int __hornbeam_unmodelled_read_errno(void);

long MODEL(read)(int Descriptor, void *Buffer, size_t Size) {
  long Count = __hornbeam_input_read();
  __hornbeam_assume(Count >= -1);
  if (Count == -1 || Descriptor < 0) {
    *__errno_location() = __hornbeam_unmodelled_read_errno();
    return -1;
  }
  __hornbeam_assume((size_t)Count <= Size);
  for (long I = 0; I < Count; ++I)
    ((char *)Buffer)[I] = __hornbeam_input_read_byte();
  return Count;
}
/* END REPLAYED */

/* BEGIN REPLAYED */
int *__errno_location(void);
long __hornbeam_input_write(void);
int __hornbeam_unmodelled_write_errno(void);

long MODEL(write)(int Descriptor, const void *Buffer, size_t Size) {
  __hornbeam_require_readable(Buffer, Size);
  long Count = __hornbeam_input_write();
  __hornbeam_assume((Count == -1) | ((Count >= 0) & ((size_t)Count <= Size)));
  /* After a success too, which saves a branch on the input. */
  *__errno_location() = __hornbeam_unmodelled_write_errno();
  return Count | -(Descriptor < 0);
}
/* END REPLAYED */

/* A signal may end it early. */
static int doze(void) {
  *__errno_location() = __hornbeam_typically(*__errno_location());
  return __hornbeam_typically(0);
}

unsigned MODEL(sleep)(unsigned Seconds) { return doze(); }
int MODEL(usleep)(unsigned Microseconds) { return doze(); }
