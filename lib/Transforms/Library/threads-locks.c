/* pthread.h: mutexes, spin locks and read-write locks. */

struct Deadline {
  long Seconds, Nanoseconds;
};

static int isDeadline(const struct Deadline *Until) {
  return Until->Nanoseconds >= 0 && Until->Nanoseconds < 1000000000;
}

/* A call with a time limit may give up whenever it would have to wait. */
static int giveUpWaiting(int Result, const struct Deadline *Until) {
  if (Result != ThreadBusy)
    return Result;
  return isDeadline(Until) ? ThreadTimedOut : EINVAL;
}

static int initialiseMutex(struct Mutex *M, int Kind) {
  __hornbeam_require_writable(M, sizeof *M);
  M->IsLocked = 0;
  M->Depth = 0;
  M->Kind = Kind;
  return 0;
}

/* A normal mutex does not know its owner, and so waits for itself. */
static int isOwnMutex(const struct Mutex *M) {
  if (M->Kind != MutexRecursive && M->Kind != MutexChecked)
    return 0;
  return M->IsLocked == __hornbeam_self();
}

/* It is free, or the caller's own. Depth counts the further locks. */
static int takeMutex(struct Mutex *M, int IfChecked) {
  if (!M->IsLocked) {
    M->IsLocked = __hornbeam_self();
    return 0;
  }
  if (M->Kind == MutexChecked)
    return IfChecked;
  ++M->Depth;
  return 0;
}

static int lockMutex(struct Mutex *M) {
  BEGIN_STEP_WHEN(M, StepAcquires, !M->IsLocked || isOwnMutex(M))
  int Result = takeMutex(M, ThreadDeadlock);
  END_STEP();
  return Result;
}

static int tryMutex(struct Mutex *M, int IfChecked) {
  BEGIN_STEP();
  int Result =
      !M->IsLocked || isOwnMutex(M) ? takeMutex(M, IfChecked) : ThreadBusy;
  END_STEP();
  return Result;
}

static int unlockMutex(struct Mutex *M) {
  int Result = 0;
  __hornbeam_begin_step(M, StepReleases);
  if (M->Kind != MutexRecursive && M->Kind != MutexChecked)
    M->IsLocked = 0;
  else if (M->IsLocked != __hornbeam_self())
    Result = ThreadNotOwner;
  else if (M->Depth > 0)
    --M->Depth;
  else
    M->IsLocked = 0;
  END_STEP();
  return Result;
}

int THREADED(pthread_mutex_init)(struct Mutex *M, const int *Attributes) {
  return initialiseMutex(M, Attributes ? *Attributes & 3 : MutexNormal);
}
int THREADED(pthread_mutex_destroy)(struct Mutex *M) {
  return M->IsLocked ? ThreadBusy : 0;
}
int THREADED(pthread_mutex_lock)(struct Mutex *M) { return lockMutex(M); }
int THREADED(pthread_mutex_trylock)(struct Mutex *M) {
  return tryMutex(M, ThreadBusy);
}
int THREADED(pthread_mutex_timedlock)(struct Mutex *M, const void *Until) {
  return giveUpWaiting(tryMutex(M, ThreadDeadlock), Until);
}
int THREADED(pthread_mutex_unlock)(struct Mutex *M) { return unlockMutex(M); }

int THREADED(pthread_spin_init)(int *IsLocked, int IsShared) {
  *IsLocked = 0;
  return 0;
}

int THREADED(pthread_spin_destroy)(int *IsLocked) { return 0; }

int THREADED(pthread_spin_lock)(int *IsLocked) {
  BEGIN_STEP_WHEN(IsLocked, StepAcquires, !*IsLocked)
  *IsLocked = 1;
  END_STEP();
  return 0;
}

int THREADED(pthread_spin_trylock)(int *IsLocked) {
  BEGIN_STEP();
  int Result = *IsLocked ? ThreadBusy : 0;
  *IsLocked = 1;
  END_STEP();
  return Result;
}

int THREADED(pthread_spin_unlock)(int *IsLocked) {
  __hornbeam_begin_step(IsLocked, StepReleases);
  *IsLocked = 0;
  END_STEP();
  return 0;
}

/* As in glibc, a writer that waits does not keep readers out. */
struct ReadWriteLock {
  unsigned Readers, Writer;
};

static int isOpenTo(const struct ReadWriteLock *L, int Writes) {
  return !L->Writer && !(Writes && L->Readers);
}

static int enterLock(struct ReadWriteLock *L, int Writes, int IfOwn) {
  if (L->Writer == __hornbeam_self())
    return IfOwn;
  if (!isOpenTo(L, Writes))
    return ThreadBusy;
  if (Writes)
    L->Writer = __hornbeam_self();
  else
    ++L->Readers;
  return 0;
}

static int awaitLock(struct ReadWriteLock *L, int Writes) {
  BEGIN_STEP_WHEN(0, StepPlain,
                  isOpenTo(L, Writes) || L->Writer == __hornbeam_self())
  int Result = enterLock(L, Writes, ThreadDeadlock);
  END_STEP();
  return Result;
}

static int tryLock(struct ReadWriteLock *L, int Writes, int IfOwn) {
  BEGIN_STEP();
  int Result = enterLock(L, Writes, IfOwn);
  END_STEP();
  return Result;
}

int THREADED(pthread_rwlock_init)(struct ReadWriteLock *L,
                                  const void *Attributes) {
  __hornbeam_presume(!Attributes, "the attributes of a read-write lock");
  L->Readers = L->Writer = 0;
  return 0;
}
int THREADED(pthread_rwlock_destroy)(struct ReadWriteLock *L) { return 0; }
int THREADED(pthread_rwlock_rdlock)(struct ReadWriteLock *L) {
  return awaitLock(L, 0);
}
int THREADED(pthread_rwlock_wrlock)(struct ReadWriteLock *L) {
  return awaitLock(L, 1);
}
int THREADED(pthread_rwlock_tryrdlock)(struct ReadWriteLock *L) {
  return tryLock(L, 0, ThreadBusy);
}
int THREADED(pthread_rwlock_trywrlock)(struct ReadWriteLock *L) {
  return tryLock(L, 1, ThreadBusy);
}
int THREADED(pthread_rwlock_timedrdlock)(struct ReadWriteLock *L,
                                         const void *Until) {
  return isDeadline(Until) ? giveUpWaiting(tryLock(L, 0, ThreadDeadlock), Until)
                           : EINVAL;
}
int THREADED(pthread_rwlock_timedwrlock)(struct ReadWriteLock *L,
                                         const void *Until) {
  return isDeadline(Until) ? giveUpWaiting(tryLock(L, 1, ThreadDeadlock), Until)
                           : EINVAL;
}

int THREADED(pthread_rwlock_unlock)(struct ReadWriteLock *L) {
  BEGIN_STEP();
  if (L->Writer == __hornbeam_self()) {
    L->Writer = 0;
  } else {
    __hornbeam_presume(L->Readers > 0, "the release of a lock that is free");
    --L->Readers;
  }
  END_STEP();
  return 0;
}
