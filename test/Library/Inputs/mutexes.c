/* With one thread, the models of pthread.h give the host's results. */

#include "compare.h"
#include <pthread.h>

/* The models see a program that starts no thread. */
_Bool __wrap___hornbeam_uses(const char *Names) { return 0; }

static int Compared;

/* The model gives up on a call that would hang or is undefined, which the host
   is then spared. */
#define STEP(Name)                                                             \
  ({                                                                           \
    int Result = M(Name, &Model);                                              \
    CHECK(Unknowns || (++Compared, Result == Name(&Host)));                    \
  })

static void useMutex(void) {
  static const pthread_mutex_t Initial[] = {
      PTHREAD_MUTEX_INITIALIZER, PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,
      PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP};
  pthread_mutex_t Host = PICK(Initial), Model = Host;
  pthread_mutexattr_t HostKind, ModelKind;
  int Kind = (int)below(6) - 1, HasKind = below(4);
  Unknowns = 0;
  if (below(2)) {
    CHECK(M(pthread_mutexattr_init, &ModelKind) ==
          pthread_mutexattr_init(&HostKind));
    CHECK(M(pthread_mutexattr_settype, &ModelKind, Kind) ==
          pthread_mutexattr_settype(&HostKind, Kind));
    int Result = M(pthread_mutex_init, &Model, HasKind ? &ModelKind : 0);
    CHECK(Unknowns ||
          Result == pthread_mutex_init(&Host, HasKind ? &HostKind : 0));
    CHECK(M(pthread_mutexattr_destroy, &ModelKind) ==
          pthread_mutexattr_destroy(&HostKind));
  }
  for (int I = 0; I < 12 && !Unknowns; ++I) {
    int Choice = below(9);
    Choice < 2   ? STEP(pthread_mutex_lock)
    : Choice < 4 ? STEP(pthread_mutex_trylock)
    : Choice < 8 ? STEP(pthread_mutex_unlock)
                 : STEP(pthread_mutex_destroy);
  }
}

static int Runs;
static void run(void) { ++Runs; }

int main(void) {
  for (int I = 0; I < 5000; ++I)
    useMutex();
  CHECK(Compared > 10000);

  pthread_once_t Host = PTHREAD_ONCE_INIT, Model = Host;
  for (int I = 0; I < 3; ++I) {
    int Result = (Runs = 0, pthread_once(&Host, run)), HostRuns = Runs;
    CHECK((Runs = 0, M(pthread_once, &Model, run)) == Result);
    CHECK(Runs == HostRuns);
  }
  pthread_t Self = pthread_self();
  CHECK(GUESSING(Self, M(pthread_self)) == Self);
  SAME(pthread_self);
  SAME(pthread_equal, Self, Self), SAME(pthread_equal, Self, Self + 1);
}
