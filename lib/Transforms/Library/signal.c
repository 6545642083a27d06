/* signal.h. A signal from outside can run a handler at any time, but need not.
   One that the program raises runs it there and then. */

#define SIGNAL_COUNT 64
#define SIG_DFL ((void *)0)
#define SIG_IGN ((void *)1)
#define SIG_ERR ((void *)-1)
#define SIGKILL 9
#define SIGCONT 18
#define SIGSTOP 19
#define SA_SIGINFO 4u
#define SA_NODEFER 0x40000000u
#define SA_RESETHAND 0x80000000u
#define SA_RESTART 0x10000000u
#define SA_RESTORER 0x04000000u
#define POSIX_SIGNAL_FLAGS 0xd8000007u

typedef unsigned long long SignalSet;
/* The first signal is bit 0. */
#define SIGNAL_BIT(Number) (1ULL << ((Number) - 1))
#define UNSTOPPABLE (SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP))
/* The library keeps 32 and 33 for its threads. */
#define RESERVED (SIGNAL_BIT(32) | SIGNAL_BIT(33))
/* By default SIGCHLD, SIGCONT, SIGURG and SIGWINCH do nothing to a program that
   runs, and the four from SIGSTOP only stop it for a while. */
#define IGNORED                                                                \
  (SIGNAL_BIT(17) | SIGNAL_BIT(SIGCONT) | SIGNAL_BIT(23) | SIGNAL_BIT(28))
#define STOPPING (SIGNAL_BIT(23) - SIGNAL_BIT(SIGSTOP))
#define HARMLESS (IGNORED | STOPPING)

/* glibc's sigset_t has room for many more. */
struct WideSignalSet {
  SignalSet Signals __attribute__((packed, aligned(sizeof(long))));
  char Unused[120];
};

struct SignalAction {
  void *Handler;
  struct WideSignalSet Mask;
  unsigned Flags;
  long Restorer;
};

static void *SignalHandlers[SIGNAL_COUNT];
static SignalSet HandlerMasks[SIGNAL_COUNT];
static unsigned HandlerFlags[SIGNAL_COUNT];
static SignalSet KnownSignals, PendingSignals;
/* Not static, since a function without a model may change it too. */
SignalSet __hornbeam_blocked_signals;

int __hornbeam_unmodelled_signal_flags(void);
int __hornbeam_unmodelled_signal_from_outside(void);

static int isFunction(void *Handler) {
  return Handler != SIG_DFL && Handler != SIG_IGN;
}

static int refuseSignal(int Number, SignalSet Excluded) {
  if (Number > 0 && Number <= SIGNAL_COUNT && !(SIGNAL_BIT(Number) & Excluded))
    return 0;
  __hornbeam_errno = EINVAL;
  return 1;
}

/* The program's parent may have left a signal ignored. */
static void *handlerOf(int Number) {
  if (!(KnownSignals & SIGNAL_BIT(Number))) {
    KnownSignals |= SIGNAL_BIT(Number);
    if (__hornbeam_typically(0))
      SignalHandlers[Number - 1] = SIG_IGN;
  }
  return SignalHandlers[Number - 1];
}

static void install(int Number, void *Handler, SignalSet Mask, unsigned Flags) {
  KnownSignals |= SIGNAL_BIT(Number);
  SignalHandlers[Number - 1] = Handler;
  HandlerMasks[Number - 1] = Mask & ~UNSTOPPABLE;
  HandlerFlags[Number - 1] = Flags;
  if (Handler == SIG_IGN ||
      (Handler == SIG_DFL && (SIGNAL_BIT(Number) & IGNORED)))
    PendingSignals &= ~SIGNAL_BIT(Number);
  if (isFunction(Handler))
    __hornbeam_may_interrupt(Handler);
}

static void *previousHandler(int Number) {
  void *Handler = handlerOf(Number);
  /* A signal from outside may have put the default back. */
  if (HandlerFlags[Number - 1] & SA_RESETHAND)
    if (__hornbeam_typically(0))
      return SIG_DFL;
  return Handler;
}

static void *replaceHandler(int Number, void *Handler, unsigned Flags) {
  if (refuseSignal(Number, Handler == SIG_ERR ? -1 : UNSTOPPABLE | RESERVED))
    return SIG_ERR;
  void *Old = previousHandler(Number);
  install(Number, Handler, Flags & SA_NODEFER ? 0 : SIGNAL_BIT(Number), Flags);
  return Old;
}

void *MODEL(signal)(int Number, void *Handler) {
  return replaceHandler(Number, Handler, SA_RESTART);
}

/* It is what `signal` means under a strict -std. */
void *MODEL(__sysv_signal)(int Number, void *Handler) {
  return replaceHandler(Number, Handler, SA_RESETHAND | SA_NODEFER);
}

int MODEL(sigaction)(int Number, const struct SignalAction *New,
                     struct SignalAction *Old) {
  if (refuseSignal(Number, RESERVED | (New ? UNSTOPPABLE : 0)))
    return -1;
  struct SignalAction Wanted;
  if (New) {
    __hornbeam_require_initialised(&New->Mask.Signals, sizeof(SignalSet));
    __hornbeam_require_initialised(&New->Flags, sizeof New->Flags);
    Wanted = *New;
  }
  if (Old) {
    Old->Handler = previousHandler(Number);
    Old->Mask.Signals = HandlerMasks[Number - 1];
    forgetBytes(Old->Mask.Unused, sizeof Old->Mask.Unused);
    forgetBytes(&Old->Restorer, sizeof Old->Restorer);
    /* The library adds a flag, and the kernel drops those it does not know. */
    unsigned Flags = HandlerFlags[Number - 1] | SA_RESTORER;
    Old->Flags =
        (Flags & POSIX_SIGNAL_FLAGS) |
        (Flags & ~POSIX_SIGNAL_FLAGS & __hornbeam_unmodelled_signal_flags());
  }
  if (New)
    install(Number, Wanted.Handler, Wanted.Mask.Signals, Wanted.Flags);
  return 0;
}

static void runHandler(int Number, void *Handler) {
  unsigned Flags = HandlerFlags[Number - 1];
  SignalSet Before = __hornbeam_blocked_signals;
  __hornbeam_blocked_signals |=
      HandlerMasks[Number - 1] | (Flags & SA_NODEFER ? 0 : SIGNAL_BIT(Number));
  if (Flags & SA_RESETHAND)
    SignalHandlers[Number - 1] = 0;
  if (!(Flags & SA_SIGINFO)) {
    ((void (*)(int))Handler)(Number);
  } else {
    int Details[32];
    long Context[256];
    __hornbeam_scramble(Details, sizeof Details);
    __hornbeam_scramble(Context, sizeof Context);
    Details[0] = Number;
    ((void (*)(int, void *, void *))Handler)(Number, Details, Context);
  }
  if (!IS_JUMPING)
    __hornbeam_blocked_signals = Before;
}

static void deliverSignals(void) {
  for (SignalSet Ready;
       (Ready = PendingSignals & ~__hornbeam_blocked_signals) != 0;) {
    /* The order of several is not specified. */
    int Number = 1 + __builtin_ctzll(Ready);
    if (Ready != SIGNAL_BIT(Number))
      if (__hornbeam_unmodelled_signal_from_outside())
        Number = 64 - __builtin_clzll(Ready);
    PendingSignals &= ~SIGNAL_BIT(Number);
    void *Handler = handlerOf(Number);
    if (isFunction(Handler))
      runHandler(Number, Handler);
    else if (Handler == 0 && !(SIGNAL_BIT(Number) & HARMLESS))
      abort();
    if (IS_JUMPING)
      return;
  }
}

int MODEL(raise)(int Number) {
  if (Number == 0)
    return 0;
  if (refuseSignal(Number, RESERVED))
    return -1;
  /* Real-time signals queue up, and kill has a queue apart from raise's. A
     proof has the further runs of the handler as signals from outside. */
  if (PendingSignals & SIGNAL_BIT(Number))
    loseTrackIf(Number > 31 || __hornbeam_uses("kill"));
  /* To stop and to go on cancel each other. */
  PendingSignals &= ~(Number == SIGCONT               ? STOPPING
                      : SIGNAL_BIT(Number) & STOPPING ? SIGNAL_BIT(SIGCONT)
                                                      : 0);
  PendingSignals |= SIGNAL_BIT(Number);
  deliverSignals();
  return 0;
}

int getpid(void);

/* Any other target may include this process, where a signal from outside can
   come at any time; and it may end it. */
int MODEL(kill)(int Process, int Number) {
  if (Process == getpid() && Number != 32 && Number != 33)
    return raise(Number);
  __hornbeam_errno = __hornbeam_unmodelled_signal_from_outside();
  return -(__hornbeam_unmodelled_signal_from_outside() != 0);
}

int MODEL(pthread_sigmask)(int How, const struct WideSignalSet *New,
                           struct WideSignalSet *Old) {
  SignalSet Before = __hornbeam_blocked_signals;
  if (New) {
    if (How < 0 || How > 2)
      return EINVAL;
    /* SIG_BLOCK, SIG_UNBLOCK and SIG_SETMASK. */
    SignalSet Given = New->Signals & ~(UNSTOPPABLE | RESERVED);
    __hornbeam_blocked_signals = How == 0   ? Before | Given
                                 : How == 1 ? Before & ~Given
                                            : Given;
  }
  if (Old)
    Old->Signals = Before;
  if (__hornbeam_uses("raise kill llvm.debugtrap"))
    deliverSignals();
  return 0;
}

int MODEL(sigprocmask)(int How, const struct WideSignalSet *New,
                       struct WideSignalSet *Old) {
  if (pthread_sigmask(How, New, Old) == 0)
    return 0;
  __hornbeam_errno = EINVAL;
  return -1;
}

int MODEL(sigemptyset)(struct WideSignalSet *Set) {
  Set->Signals = 0;
  return 0;
}

int MODEL(sigfillset)(struct WideSignalSet *Set) {
  Set->Signals = ~RESERVED;
  return 0;
}

int MODEL(sigaddset)(struct WideSignalSet *Set, int Number) {
  if (refuseSignal(Number, RESERVED))
    return -1;
  Set->Signals |= SIGNAL_BIT(Number);
  return 0;
}

int MODEL(sigdelset)(struct WideSignalSet *Set, int Number) {
  if (refuseSignal(Number, RESERVED))
    return -1;
  Set->Signals &= ~SIGNAL_BIT(Number);
  return 0;
}

int MODEL(sigismember)(const struct WideSignalSet *Set, int Number) {
  return refuseSignal(Number, 0) ? -1
                                 : (Set->Signals & SIGNAL_BIT(Number)) != 0;
}

/* Its signal is one of those that can come at any time. */
unsigned MODEL(alarm)(unsigned Seconds) {
  static int WasSet;
  unsigned Left = WasSet ? __hornbeam_unmodelled_signal_from_outside()
                         : __hornbeam_typically(0);
  WasSet = Seconds != 0;
  return Left;
}

int MODEL(pause)(void) {
  if (!__hornbeam_unmodelled_signal_from_outside())
    abort();
  __hornbeam_errno = 4; /* EINTR */
  return -1;
}
