/* pthread.h, for a program that starts no thread, or whose threads are not
   modelled. The files named threads have the rest. */

__attribute__((noreturn)) void exit(int Status);
int __hornbeam_unmodelled_thread_outcome(void);
unsigned long __hornbeam_unmodelled_thread_identity(void);

/* The library starts threads of its own for timers and asynchronous calls. */
#define MAY_HAVE_THREADS                                                       \
  __hornbeam_uses("pthread_create thrd_create clone timer_create mq_notify "   \
                  "aio_read aio_write lio_listio getaddrinfo_a")

/* The call may never return, so no violation may pass the branch. */
static int leaveToThreads(const void *First, const void *Second) {
  if (__hornbeam_unmodelled_thread_outcome())
    __hornbeam_unknown(First, Second);
  __hornbeam_unknown(First, Second);
  return __hornbeam_unmodelled_thread_outcome();
}

/* glibc's layout, as far as its static initialisers fix it. */
struct Mutex {
  /* With threads, the number of the one that has it. */
  unsigned IsLocked;
  unsigned Depth;
  int BeforeKind[sizeof(long) / 4];
  int Kind;
#ifdef __aarch64__
  int Rest[7];
#else
  int Rest[sizeof(long) == 8 ? 5 : 2];
#endif
};

enum { MutexDestroyed = -1, MutexNormal, MutexRecursive, MutexChecked };
enum { ThreadNotOwner = 1, ThreadBusy = 16, ThreadDeadlock = 35 };

static int isPrivateMutex(const struct Mutex *M) {
  if (MAY_HAVE_THREADS)
    return 0;
  return !__hornbeam_is_outside(M) && (unsigned)M->Kind <= MutexChecked;
}

int MODEL(pthread_mutexattr_init)(int *Attributes) {
  *Attributes = MutexNormal;
  return 0;
}

int MODEL(pthread_mutexattr_destroy)(int *Attributes) { return 0; }

/* The low bits are the kind, and the others are flags. */
int MODEL(pthread_mutexattr_settype)(int *Attributes, int Kind) {
  if (Kind < 0 || Kind > 3)
    return EINVAL;
  *Attributes = (*Attributes & ~0xfff) | Kind;
  return 0;
}

int MODEL(pthread_mutex_init)(struct Mutex *M, const int *Attributes) {
  if (MAY_HAVE_THREADS)
    return leaveToThreads(M, Attributes);
  int Kind = Attributes ? *Attributes : MutexNormal;
  if ((unsigned)Kind > MutexChecked)
    return leaveToThreads(M, Attributes);
  __builtin_memset(M, 0, sizeof *M);
  M->Kind = Kind;
  return 0;
}

int MODEL(pthread_mutex_destroy)(struct Mutex *M) {
  if (!isPrivateMutex(M) || M->IsLocked)
    return leaveToThreads(M, 0);
  M->Kind = MutexDestroyed;
  return 0;
}

int MODEL(pthread_mutex_trylock)(struct Mutex *M) {
  if (!isPrivateMutex(M) || M->Depth == -1U)
    return leaveToThreads(M, 0);
  if (M->IsLocked && M->Kind != MutexRecursive)
    return ThreadBusy;
  M->IsLocked = 1;
  ++M->Depth;
  return 0;
}

int MODEL(pthread_mutex_lock)(struct Mutex *M) {
  if (!isPrivateMutex(M))
    return leaveToThreads(M, 0);
  int Result = pthread_mutex_trylock(M);
  if (Result != ThreadBusy)
    return Result;
  return M->Kind == MutexChecked ? ThreadDeadlock : leaveToThreads(M, 0);
}

int MODEL(pthread_mutex_unlock)(struct Mutex *M) {
  if (!isPrivateMutex(M))
    return leaveToThreads(M, 0);
  if (!M->IsLocked)
    return M->Kind == MutexNormal ? leaveToThreads(M, 0) : ThreadNotOwner;
  M->IsLocked = --M->Depth != 0;
  return 0;
}

enum { OnceFresh, OnceRunning, OnceDone };

int MODEL(pthread_once)(int *State, void (*Routine)(void)) {
  if (MAY_HAVE_THREADS || (*State != OnceFresh && *State != OnceDone))
    return leaveToThreads(State, Routine);
  if (*State == OnceFresh) {
    *State = OnceRunning;
    Routine();
    *State = OnceDone;
  }
  return 0;
}

unsigned long MODEL(pthread_self)(void) {
  static unsigned long Identity;
  static int HasIdentity;
  if (MAY_HAVE_THREADS)
    return __hornbeam_unmodelled_thread_identity();
  if (!HasIdentity)
    Identity = __hornbeam_unmodelled_thread_identity();
  HasIdentity = 1;
  return Identity;
}

int MODEL(pthread_equal)(unsigned long First, unsigned long Second) {
  return First == Second;
}

/* The end of the last thread is a call of exit, after its own clean-up. */
__attribute__((noreturn)) void MODEL(pthread_exit)(void *Result) {
  if (MAY_HAVE_THREADS ||
      __hornbeam_uses("__pthread_register_cancel __gcc_personality_v0 "
                      "pthread_key_create tss_create"))
    leaveToThreads(Result, 0);
  exit(0);
}
