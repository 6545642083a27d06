/* Cases of signal.h. Signals go only to the sequence's own process. */

#include "search.h"
#include <signal.h>
#include <time.h>
#include <unistd.h>

static volatile int Deliveries[NSIG];

static void count(int Number) { ++Deliveries[Number]; }
static void countWithDetails(int Number, siginfo_t *Details, void *Context) {
  Deliveries[Details->si_signo] += 100;
}

static int anySignal(void) {
  return ONE_OF(-1, 0, SIGKILL, SIGSTOP, 32, 33, 64, 65, below(64));
}

/* Those that the cases send. */
static int sentSignal(void) { return ONE_OF(SIGUSR1, SIGWINCH, SIGRTMIN); }

static int settableSignal(void) {
  return below(4) ? sentSignal() : ONE_OF(-1, 0, SIGKILL, 32, 65);
}

static sighandler_t handler(void) {
  return ONE_OF(&count, count, count, SIG_IGN, SIG_DFL);
}

static sigset_t *signalSet(void) {
  sigset_t *Set = GIVEN(sigset_t, {0});
  for (int Left = below(3); Left > 0; --Left)
    Set->__val[0] |= 1UL << (ONE_OF(SIGUSR1, SIGWINCH, SIGKILL, 32) - 1);
  if (below(2))
    sigaddset(Set, SIGRTMIN);
  return Set;
}

ROW(sigemptyset, NEW(sigset_t))
ROW(sigfillset, NEW(sigset_t))
ROW(sigaddset, NEW(sigset_t), anySignal())
ROW(sigdelset, NEW(sigset_t), anySignal())
ROW(sigismember, NEW(sigset_t), anySignal())

/* Whether the process would outlive any of the signals that may be pending. */
static int isProtected(void) {
  struct sigaction First, Second;
  sigaction(SIGUSR1, 0, &First);
  sigaction(SIGRTMIN, 0, &Second);
  return First.sa_handler != SIG_DFL && Second.sa_handler != SIG_DFL &&
         !(Second.sa_flags & SA_RESETHAND) && !(First.sa_flags & SA_RESETHAND);
}

static void protect(void) {
  if (!ON_HOST(isProtected())) {
    endCall((long)FUNCTION(signal)(SIGUSR1, count));
    endCall((long)FUNCTION(signal)(SIGRTMIN, count));
  }
  memset((void *)Deliveries, 0, sizeof Deliveries);
}

/* In the Horn clauses, a handler may also run at any other time. */
static void seeDeliveries(void) {
  for (int Number = 1; Number < NSIG; ++Number) {
    int OnHost = ON_HOST(Deliveries[Number]), Own = Deliveries[Number];
    see(IsConcrete ? Own == OnHost : Own <= OnHost && !Own == !OnHost);
  }
}

CASE(signal) {
  endCall((long)FUNCTION(signal)(settableSignal(),
                                 below(16) ? handler() : SIG_ERR));
}
CASE(sysvSignal) {
  endCall((long)FUNCTION(__sysv_signal)(settableSignal(), handler()));
}

CASE(sigaction) {
  struct sigaction *New = NEW(struct sigaction);
  New->sa_handler = handler();
  New->sa_mask = *signalSet();
  New->sa_flags = ONE_OF(0, SA_RESTART, SA_NODEFER, SA_RESETHAND, 0x400);
  if (below(4) == 0) {
    New->sa_sigaction = countWithDetails;
    New->sa_flags |= SA_SIGINFO;
  }
  struct sigaction *Old = NEW(struct sigaction);
  CALL(sigaction, settableSignal(), below(4) ? New : 0, below(4) ? Old : 0);
  see(Old->sa_flags);
}

#define MASK_CASE(Name)                                                        \
  CASE(Name) {                                                                 \
    protect();                                                                 \
    CALL(Name, below(4), below(4) ? signalSet() : 0,                           \
         below(2) ? NEW(sigset_t) : 0);                                        \
    seeDeliveries();                                                           \
  }
MASK_CASE(sigprocmask)
MASK_CASE(pthread_sigmask)

CASE(raise) {
  protect();
  CALL(raise, below(4) ? sentSignal() : ONE_OF(-1, 0, 65));
  seeDeliveries();
}

CASE(kill) {
  protect();
  int Self = CALL(getpid);
  allowAtypical();
  CALL(kill, Self, below(4) ? sentSignal() : ONE_OF(-1, 0, 65));
  seeDeliveries();
}

ROW(alarm, ONE_OF(0, 1000))

static void doNothing(int Number) {}

/* The timer repeats, since its first signal may come before the pause. */
static int startTimer(timer_t *Timer) {
  struct itimerspec Often = {{0, 100000}, {0, 100000}};
  struct sigevent Event = {.sigev_signo = SIGUSR2,
                           .sigev_notify = SIGEV_SIGNAL};
  signal(SIGUSR2, doNothing);
  if (timer_create(CLOCK_MONOTONIC, &Event, Timer) ||
      timer_settime(*Timer, 0, &Often, 0))
    abort();
  return 0;
}

CASE(pause) {
  timer_t Timer;
  ON_HOST(startTimer(&Timer));
  CALL(pause);
  ON_HOST(timer_delete(Timer));
}
