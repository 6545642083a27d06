/* threads.h, over the same steps as pthread.h. */

enum { StatusSuccess, StatusBusy, StatusError, StatusTimedOut = 4 };

static int toStatus(int Number) {
  return Number == 0                ? StatusSuccess
         : Number == ThreadBusy     ? StatusBusy
         : Number == ThreadTimedOut ? StatusTimedOut
                                    : StatusError;
}

static void runThreadWithStatus(int (*Routine)(void *), void *Argument) {
  finishThread(0, Routine(Argument));
  __hornbeam_retire(0);
}

int THREADED(thrd_create)(Thread *New, int (*Routine)(void *), void *Argument) {
  beginCreation();
  *New = __hornbeam_spawn(Routine, Argument, runThreadWithStatus);
  END_STEP();
  return StatusSuccess;
}

__attribute__((noreturn)) void THREADED(thrd_exit)(int Status) {
  finishThread(0, Status);
  __hornbeam_retire(1);
}

int THREADED(thrd_join)(Thread Other, int *Status) {
  if (Other == __hornbeam_self())
    return StatusError;
  BEGIN_STEP_WHEN(0, StepPlain, __hornbeam_has_ended(Other))
  int Value = 0;
  if (__hornbeam_wants_thread_results())
    Value = ThreadStatuses[resultSlot(Other)];
  END_STEP();
  if (Status)
    *Status = Value;
  return StatusSuccess;
}

Thread THREADED(thrd_current)(void) { return __hornbeam_self(); }
int THREADED(thrd_equal)(Thread First, Thread Second) {
  return First == Second;
}
int THREADED(thrd_detach)(Thread Other) { return StatusSuccess; }
void THREADED(thrd_yield)(void) {}

/* The lowest bit of the type is mtx_recursive. */
int THREADED(mtx_init)(struct Mutex *M, int Type) {
  return initialiseMutex(M, Type & 1 ? MutexRecursive : MutexNormal);
}
void THREADED(mtx_destroy)(struct Mutex *M) {}
int THREADED(mtx_lock)(struct Mutex *M) { return toStatus(lockMutex(M)); }
int THREADED(mtx_trylock)(struct Mutex *M) {
  return toStatus(tryMutex(M, ThreadBusy));
}
int THREADED(mtx_timedlock)(struct Mutex *M, const void *Until) {
  return toStatus(giveUpWaiting(tryMutex(M, ThreadDeadlock), Until));
}
int THREADED(mtx_unlock)(struct Mutex *M) { return toStatus(unlockMutex(M)); }

int THREADED(cnd_init)(struct Condition *C) { return initialiseCondition(C); }
void THREADED(cnd_destroy)(struct Condition *C) { destroyCondition(C); }
int THREADED(cnd_signal)(struct Condition *C) { return wake(C, 0); }
int THREADED(cnd_broadcast)(struct Condition *C) { return wake(C, 1); }
int THREADED(cnd_wait)(struct Condition *C, struct Mutex *M) {
  return toStatus(awaitSignal(C, M, 0));
}
int THREADED(cnd_timedwait)(struct Condition *C, struct Mutex *M,
                            const void *Until) {
  return toStatus(isDeadline(Until) ? awaitSignal(C, M, 1) : EINVAL);
}

void THREADED(call_once)(int *State, void (*Routine)(void)) {
  runOnce(State, Routine);
}

int THREADED(tss_create)(unsigned *Key, void (*Destructor)(void *)) {
  return createKey(Key, Destructor);
}
void THREADED(tss_delete)(unsigned Key) { deleteKey(Key); }
int THREADED(tss_set)(unsigned Key, void *Value) { return setKey(Key, Value); }
void *THREADED(tss_get)(unsigned Key) { return getKey(Key); }
