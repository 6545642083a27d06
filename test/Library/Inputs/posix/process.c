/* Cases that ask about the process and the system, or wait. */

#include "search.h"
#include <sys/resource.h>
#include <sys/utsname.h>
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
ROW(getpagesize)
ROW(sysconf, ONE_OF(_SC_PAGESIZE, _SC_OPEN_MAX, _SC_INT_MIN, _SC_CLK_TCK, -1))
ROW(uname, NEW(struct utsname))
ROW(getrlimit, below(18), NEW(struct rlimit))
ROW(getrlimit64, below(18), NEW(struct rlimit64))
ROW(getrusage, below(5) - 2, NEW(struct rusage))
ROW(system, ONE_OF("exit 0", "exit 3", (char *)0))
ROW(sleep, 0)
ROW(usleep, below(2))

CASE(gethostname) {
  size_t Size = ONE_OF(0, 1, 4, 65);
  char *Name = buffer(Size);
  if (CALL(gethostname, Name, Size) == 0)
    seeText(Name);
  allowAtypical();
}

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
