/* sys/wait.h. */

int MODEL(waitpid)(int Child, int *Status, int Options) {
  int Result = unmodelledOffset(__INT_MAX__);
  if (Result > 0 && Status)
    *Status = __hornbeam_unmodelled_file_state();
  return Result;
}

int MODEL(wait)(int *Status) {
  int Result = waitpid(-1, Status, 0);
  __hornbeam_assume(Result != 0);
  return Result;
}
