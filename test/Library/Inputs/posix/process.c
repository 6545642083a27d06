/* Cases that ask about the process and the system, or wait. */

#include "search.h"
#include <sys/wait.h>
#include <unistd.h>

CASE(getpid) {
  CALL(getpid);
  allowAtypical();
}
ROW(getppid)
ROW(getpgrp)
ROW(getuid)
ROW(geteuid)
ROW(getgid)
ROW(getegid)
ROW(sleep, 0)
ROW(usleep, below(2))

/* Leaves a child that has ended. */
static int makeChild(int Status) {
  int Child = fork();
  if (Child == 0)
    _exit(Status);
  waitid(P_PID, Child, &(siginfo_t){0}, WEXITED | WNOWAIT);
  return Child;
}

CASE(wait) {
  int Status = below(256), *Result = below(4) ? NEW(int) : 0;
  int Child = below(3) ? -1 : ON_HOST(makeChild(Status));
  if (below(2))
    CALL(wait, Result);
  else
    CALL(waitpid, Child, Result, ONE_OF(0, WNOHANG, 0x100));
}
