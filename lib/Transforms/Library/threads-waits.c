/* pthread.h and semaphore.h: conditions, barriers, once and semaphores. */

_Bool __hornbeam_input_spurious_wakeup(void);
_Bool __hornbeam_input_timed_out(void);

/* A wait may end for no reason, so signals matter only to deadlocks. A signal
   then keeps new waiters out until one of the old ones has taken it. */
struct Condition {
  unsigned Waiters, Signals, Unchanged;
};

static int initialiseCondition(struct Condition *C) {
  C->Waiters = C->Signals = C->Unchanged = 0;
  return 0;
}

/* The read has the usual checks, and can race with the end of the object. */
static unsigned requireCondition(const struct Condition *C) {
  return C->Unchanged;
}

static int wake(struct Condition *C, int WakesAll) {
  requireCondition(C);
  if (!__hornbeam_checks_deadlock())
    return 0;
  BEGIN_STEP();
  if (WakesAll)
    C->Signals = C->Waiters;
  else if (C->Signals < C->Waiters)
    ++C->Signals;
  END_STEP();
  return 0;
}

static int destroyCondition(struct Condition *C) {
  if (__hornbeam_checks_deadlock()) {
    BEGIN_STEP_WHEN(0, StepPlain, !C->Signals)
    END_STEP();
  }
  return 0;
}

static int awaitSignal(struct Condition *C, struct Mutex *M, int HasLimit) {
  requireCondition(C);
  if (__hornbeam_checks_deadlock()) {
    BEGIN_STEP_WHEN(0, StepPlain, !C->Signals)
    ++C->Waiters;
    END_STEP();
  }
  int Result = unlockMutex(M);
  if (__hornbeam_checks_deadlock()) {
    int Leaves = Result || HasLimit || __hornbeam_input_spurious_wakeup();
    BEGIN_STEP_WHEN(0, StepPlain, Leaves || C->Signals)
    --C->Waiters;
    C->Signals -= C->Signals > 0;
    END_STEP();
  }
  __hornbeam_presume(!Result, "a wait without its mutex");
  lockMutex(M);
  return HasLimit && __hornbeam_input_timed_out() ? ThreadTimedOut : 0;
}

int THREADED(pthread_condattr_init)(void *Attributes) { return 0; }
int THREADED(pthread_condattr_destroy)(void *Attributes) { return 0; }
int THREADED(pthread_condattr_setclock)(void *Attributes, int Clock) {
  return Clock == 0 || Clock == 1 ? 0 : EINVAL;
}
int THREADED(pthread_cond_init)(struct Condition *C, const void *Attributes) {
  return initialiseCondition(C);
}
int THREADED(pthread_cond_destroy)(struct Condition *C) {
  return destroyCondition(C);
}
int THREADED(pthread_cond_signal)(struct Condition *C) { return wake(C, 0); }
int THREADED(pthread_cond_broadcast)(struct Condition *C) { return wake(C, 1); }
int THREADED(pthread_cond_wait)(struct Condition *C, struct Mutex *M) {
  return awaitSignal(C, M, 0);
}
int THREADED(pthread_cond_timedwait)(struct Condition *C, struct Mutex *M,
                                     const void *Until) {
  return isDeadline(Until) ? awaitSignal(C, M, 1) : EINVAL;
}

/* Nobody arrives for the next round until all have left this one. */
struct Barrier {
  unsigned Count, Arrived, Leaving, HasSerial;
};

int THREADED(pthread_barrier_init)(struct Barrier *B, const void *Attributes,
                                   unsigned Count) {
  if (Count == 0)
    return EINVAL;
  B->Count = Count;
  B->Arrived = B->Leaving = B->HasSerial = 0;
  return 0;
}

int THREADED(pthread_barrier_destroy)(struct Barrier *B) {
  BEGIN_STEP_WHEN(0, StepPlain, !B->Leaving)
  END_STEP();
  return 0;
}

int THREADED(pthread_barrier_wait)(struct Barrier *B) {
  BEGIN_STEP_WHEN(0, StepPlain, !B->Leaving)
  if (++B->Arrived == B->Count) {
    B->Leaving = B->Count;
    B->Arrived = B->HasSerial = 0;
  }
  END_STEP();
  /* Any thread can be the first to leave. */
  BEGIN_STEP_WHEN(0, StepPlain, B->Leaving)
  int IsSerial = !B->HasSerial;
  B->HasSerial = 1;
  --B->Leaving;
  END_STEP();
  return -IsSerial;
}

static int runOnce(int *State, void (*Routine)(void)) {
  BEGIN_STEP_WHEN(0, StepPlain, *State != OnceRunning)
  int IsFirst = *State == OnceFresh;
  if (IsFirst)
    *State = OnceRunning;
  END_STEP();
  if (IsFirst) {
    Routine();
    BEGIN_STEP();
    *State = OnceDone;
    END_STEP();
  }
  return 0;
}

int THREADED(pthread_once)(int *State, void (*Routine)(void)) {
  return runOnce(State, Routine);
}

static int failWith(int Number) {
  __hornbeam_errno = Number;
  return -1;
}

static int trySemaphore(int *Value, int Otherwise) {
  BEGIN_STEP();
  int IsTaken = *Value > 0;
  *Value -= IsTaken;
  END_STEP();
  return IsTaken ? 0 : failWith(Otherwise);
}

int THREADED(sem_init)(int *Value, int IsShared, unsigned First) {
  if (First > __INT_MAX__)
    return failWith(EINVAL);
  *Value = First;
  return 0;
}

int THREADED(sem_destroy)(int *Value) { return 0; }

int THREADED(sem_wait)(int *Value) {
  BEGIN_STEP_WHEN(0, StepPlain, *Value > 0)
  --*Value;
  END_STEP();
  return 0;
}

int THREADED(sem_trywait)(int *Value) {
  return trySemaphore(Value, ThreadAgain);
}

int THREADED(sem_timedwait)(int *Value, const void *Until) {
  return isDeadline(Until) ? trySemaphore(Value, ThreadTimedOut)
                           : failWith(EINVAL);
}

int THREADED(sem_post)(int *Value) {
  BEGIN_STEP();
  int IsFull = *Value == __INT_MAX__;
  *Value += !IsFull;
  END_STEP();
  return IsFull ? failWith(EOVERFLOW) : 0;
}

int THREADED(sem_getvalue)(int *Value, int *Result) {
  BEGIN_STEP();
  int Now = *Value;
  END_STEP();
  *Result = Now;
  return 0;
}
