/* time.h. */

/* BEGIN REPLAYED */
int *__errno_location(void);
long __hornbeam_input_time(void);
int __hornbeam_unmodelled_time_errno(void);

long MODEL(time)(long *Copy) {
  long Now = __hornbeam_input_time();
  __hornbeam_assume(Now >= -1);
  /* After a success too, which saves a branch on the input. */
  *__errno_location() = __hornbeam_unmodelled_time_errno();
  if (Copy)
    *Copy = Now;
  return Now;
}
/* END REPLAYED */
