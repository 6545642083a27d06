/* pthread.h: starting, ending and joining threads, and their keys. */

typedef unsigned long Thread;

enum { ThreadAgain = 11, ThreadTimedOut = 110 };

/* Any further key, or any further thread whose result is wanted, is unknown. */
#define MOST_KEYS 16
#define MOST_THREAD_RESULTS 256
#define USES_KEYS __hornbeam_uses("pthread_key_create tss_create")
#define OUTLIVES_MAIN                                                          \
  if (__hornbeam_uses("pthread_exit thrd_exit"))                               \
    if (__hornbeam_observes_exit())

static void (*KeyDestructors[MOST_KEYS])(void *);
static unsigned KeyCount;
static _Thread_local void *KeyValues[MOST_KEYS];
static void *ThreadResults[MOST_THREAD_RESULTS];
static int ThreadStatuses[MOST_THREAD_RESULTS];
static unsigned FurtherThreads;

static int createKey(unsigned *Key, void (*Destructor)(void *)) {
  BEGIN_STEP();
  unsigned New = KeyCount++;
  __hornbeam_presume(New < MOST_KEYS, "more than 16 keys");
  KeyDestructors[New] = Destructor;
  END_STEP();
  *Key = New;
  return 0;
}

static int deleteKey(unsigned Key) {
  BEGIN_STEP();
  __hornbeam_presume(Key < KeyCount, "a key that was never created");
  KeyDestructors[Key] = 0;
  END_STEP();
  return 0;
}

static int setKey(unsigned Key, void *Value) {
  __hornbeam_presume(Key < MOST_KEYS, "a key that was never created");
  KeyValues[Key] = Value;
  return 0;
}

static void *getKey(unsigned Key) {
  return Key < MOST_KEYS ? KeyValues[Key] : 0;
}

static void destroyKeyValues(void) {
  enum { Rounds = 4 };
  for (int Round = 0; Round < Rounds; ++Round)
    for (unsigned Key = 0; Key < MOST_KEYS; ++Key) {
      void *Value = KeyValues[Key];
      if (!Value)
        continue;
      KeyValues[Key] = 0;
      BEGIN_STEP();
      void (*Destructor)(void *) = KeyDestructors[Key];
      END_STEP();
      if (Destructor)
        Destructor(Value);
    }
}

static unsigned resultSlot(unsigned Number) {
  __hornbeam_presume(Number < MOST_THREAD_RESULTS,
                     "the results of more than 250 threads");
  return Number;
}

/* The end of the last thread is a call of exit. */
static void finishThread(void *Result, int Status) {
  if (USES_KEYS)
    destroyKeyValues();
  OUTLIVES_MAIN {
    BEGIN_STEP();
    int IsLast = FurtherThreads-- == 0;
    END_STEP();
    if (IsLast)
      exit(0);
  }
  BEGIN_STEP();
  if (__hornbeam_wants_thread_results()) {
    if (__hornbeam_uses("pthread_join"))
      ThreadResults[resultSlot(__hornbeam_self())] = Result;
    if (__hornbeam_uses("thrd_join"))
      ThreadStatuses[resultSlot(__hornbeam_self())] = Status;
  }
}

static void runThread(void *(*Routine)(void *), void *Argument) {
  finishThread(Routine(Argument), 0);
  __hornbeam_retire(0);
}

static void beginCreation(void) {
  BEGIN_STEP();
  OUTLIVES_MAIN { ++FurtherThreads; }
}

int THREADED(pthread_create)(Thread *New, const void *Attributes,
                             void *(*Routine)(void *), void *Argument) {
  beginCreation();
  *New = __hornbeam_spawn(Routine, Argument, runThread);
  END_STEP();
  return 0;
}

__attribute__((noreturn)) void THREADED(pthread_exit)(void *Result) {
  finishThread(Result, 0);
  __hornbeam_retire(1);
}

int THREADED(pthread_join)(Thread Other, void **Result) {
  if (Other == __hornbeam_self())
    return ThreadDeadlock;
  BEGIN_STEP_WHEN(0, StepPlain, __hornbeam_has_ended(Other))
  void *Value = 0;
  if (__hornbeam_wants_thread_results()) {
    Value = ThreadResults[resultSlot(Other)];
    ThreadResults[resultSlot(Other)] = 0;
  }
  END_STEP();
  if (Result)
    *Result = Value;
  return 0;
}

Thread THREADED(pthread_self)(void) { return __hornbeam_self(); }
int THREADED(pthread_detach)(Thread Other) { return 0; }
int THREADED(sched_yield)(void) { return 0; }

/* Only what can be read back is kept. */
struct ThreadAttributes {
  int IsDetached;
};

int THREADED(pthread_attr_init)(struct ThreadAttributes *Attributes) {
  Attributes->IsDetached = 0;
  return 0;
}

int THREADED(pthread_attr_destroy)(void *Attributes) { return 0; }

int THREADED(pthread_attr_setdetachstate)(struct ThreadAttributes *Attributes,
                                          int State) {
  if (State != 0 && State != 1)
    return EINVAL;
  Attributes->IsDetached = State;
  return 0;
}

int THREADED(pthread_attr_getdetachstate)(
    const struct ThreadAttributes *Attributes, int *State) {
  *State = Attributes->IsDetached;
  return 0;
}

int THREADED(pthread_attr_setstacksize)(void *Attributes, size_t Size) {
  /* The least size depends on the system. */
  if (Size < 16384 || (Size < 131072 && __hornbeam_typically(0)))
    return EINVAL;
  return 0;
}

int THREADED(pthread_key_create)(unsigned *Key, void (*Destructor)(void *)) {
  return createKey(Key, Destructor);
}
int THREADED(pthread_key_delete)(unsigned Key) { return deleteKey(Key); }
int THREADED(pthread_setspecific)(unsigned Key, void *Value) {
  return setKey(Key, Value);
}
void *THREADED(pthread_getspecific)(unsigned Key) { return getKey(Key); }

void THREADED(__VERIFIER_atomic_begin)(void) {
  __hornbeam_section(SectionEnter);
}
void THREADED(__VERIFIER_atomic_end)(void) { __hornbeam_section(SectionLeave); }

static void serveInterrupt(void (*Handler)(void), void *Unused) {
  for (;;) {
    __hornbeam_section(SectionInterrupt);
    Handler();
    __hornbeam_section(SectionResume);
  }
}

void THREADED(__hornbeam_enable_interrupt)(void (*Handler)(void)) {
  BEGIN_STEP();
  __hornbeam_spawn(Handler, 0, serveInterrupt);
  END_STEP();
}
