/* A process that uses the models runs the same handlers, and ends in the same
   way, as one that uses the host's library. The guess is the exit status. */

#include "compare.h"
#include <err.h>
#include <error.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <syslog.h>
#include <unistd.h>

int __cxa_atexit(void (*Handler)(void *), void *Argument, void *Owner);
void __stack_chk_fail(void);
long __fdelt_chk(long Descriptor);
extern unsigned model_error_message_count;
extern void (*model_error_print_progname)(void);

/* The models see a program with no destructors and no threads. */
void __wrap___hornbeam_finish(void) {}
_Bool __wrap___hornbeam_uses(const char *Names) {
  return !strstr(Names, "__cxa_finalize") && !strstr(Names, "_create");
}

static int UsesModels;
#define CALL(Name, ...) (UsesModels ? M(Name, __VA_ARGS__) : Name(__VA_ARGS__))

/* What has happened, in memory that the parent can read. */
static unsigned long long *History;
static void note(int Event) { *History = *History * 1009 + Event + 1; }

static void plainHandler(void) { note(1); }
static void handlerWithArgument(void *Argument) { note((long)Argument); }
static void handlerWithStatus(int Status, void *Argument) {
  note(Status);
  note((long)Argument);
}
static void quickHandler(void) { note(CALL(at_quick_exit, plainHandler)); }
static void registeringHandler(void) { note(CALL(atexit, plainHandler)); }

static void reportFromList(int Way, int Status, const char *Format, ...) {
  va_list List;
  va_start(List, Format);
  Way == 0   ? CALL(vwarn, Format, List)
  : Way == 1 ? CALL(vwarnx, Format, List)
  : Way == 2 ? CALL(verr, Status, Format, List)
             : CALL(verrx, Status, Format, List);
}

/* %n shows that the format has been followed. */
static void report(int Status) {
  const char *Format = below(4) ? "%d%n" : 0;
  int Way = below(Status ? 9 : 5), Number = below(2000), Length = 0;
  if (Way == 0)
    CALL(warn, Format, Number, &Length);
  else if (Way == 1)
    CALL(warnx, Format, Number, &Length);
  else if (Way == 2)
    CALL(error, Status, ENOENT, "%d%n", Number, &Length);
  else if (Way < 7)
    reportFromList(Way - 3, Status, Format, Number, &Length);
  else if (Way == 7)
    CALL(err, Status, Format, Number, &Length);
  else
    CALL(errx, Status, Format, Number, &Length);
  note(Length);
  note(UsesModels ? model_error_message_count : error_message_count);
}

static void step(void) {
  long Value = below(300);
  switch (below(11)) {
  case 0:
    return note(CALL(atexit, Value % 2 ? plainHandler : registeringHandler));
  case 1:
    return note(CALL(__cxa_atexit, handlerWithArgument, (void *)Value, 0));
  case 2:
    model_error_print_progname = error_print_progname = plainHandler;
    return;
  case 3:
    return note(CALL(setlogmask, Value % 2 * Value));
  case 4:
    return note(CALL(on_exit, handlerWithStatus, (void *)Value));
  case 5:
  case 6:
    return note(CALL(at_quick_exit, Value % 2 ? plainHandler : quickHandler));
  default:
    return report(Guess = Value % 3 ? 0 : Value);
  }
}

static void end(void) {
  int Way = below(8), Status = Guess = Way == 2 ? 0 : below(300);
  if (Way == 0)
    CALL(__stack_chk_fail);
  if (Way == 1)
    note(CALL(__fdelt_chk, 1022 + (int)below(4)));
  if (Way == 2)
    CALL(pthread_exit, 0);
  if (Way == 3 || Way == 4)
    CALL(quick_exit, Status);
  CALL(exit, Status);
}

/* The status is the one that a shell shows. */
static int runProcess(void) {
  *History = 0;
  if (fork() == 0) {
    freopen("/dev/null", "w", stderr);
    for (int I = below(8); I > 0; --I)
      step();
    end();
  }
  int Status;
  wait(&Status);
  return WIFEXITED(Status) ? WEXITSTATUS(Status) : 128 + WTERMSIG(Status);
}

int main(void) {
  History = mmap(0, sizeof *History, PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  for (int I = 0; I < 200; ++I) {
    /* Both children draw the same numbers, which the parent then skips. */
    UsesModels = 0;
    int HostStatus = runProcess();
    unsigned long long HostHistory = *History;
    UsesModels = 1;
    CHECK(runProcess() == HostStatus && *History == HostHistory);
    for (int Skipped = 0; Skipped < 64; ++Skipped)
      randomBits();
  }
}
