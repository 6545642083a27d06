/* stdlib.h: ending the program. */

int __hornbeam_unmodelled_exit_handler(void);
int __hornbeam_unmodelled_exit_status(void);

/* As many as C guarantees. Any others escape, and may then run at any point
   among these. */
#define MOST_EXIT_HANDLERS 32
static void (*ExitHandlers[MOST_EXIT_HANDLERS])(void);
/* Those of on_exit, or else of __cxa_atexit, take the place of a null one. */
static void (*ExitHandlersWithStatus[MOST_EXIT_HANDLERS])(int, void *);
static void (*ExitHandlersWithArgument[MOST_EXIT_HANDLERS])(void *);
static void *ExitArguments[MOST_EXIT_HANDLERS];
static int ExitHandlerCount, HasEscapedExitHandler;

static int letExitHandlerEscape(const void *Handler, const void *Argument) {
  HasEscapedExitHandler = 1;
  __hornbeam_unknown(Handler, Argument);
  return __hornbeam_unmodelled_exit_handler();
}

int MODEL(atexit)(void (*Handler)(void)) {
  if (ExitHandlerCount == MOST_EXIT_HANDLERS)
    return letExitHandlerEscape(Handler, 0);
  ExitHandlers[ExitHandlerCount++] = Handler;
  return 0;
}

int MODEL(on_exit)(void (*Handler)(int, void *), void *Argument) {
  if (ExitHandlerCount == MOST_EXIT_HANDLERS)
    return letExitHandlerEscape(Handler, Argument);
  ExitHandlersWithStatus[ExitHandlerCount] = Handler;
  ExitArguments[ExitHandlerCount] = Argument;
  ExitHandlers[ExitHandlerCount++] = 0;
  return 0;
}

int MODEL(__cxa_atexit)(void (*Handler)(void *), void *Argument, void *Owner) {
  if (ExitHandlerCount == MOST_EXIT_HANDLERS ||
      __hornbeam_uses("__cxa_finalize"))
    return letExitHandlerEscape(Handler, Argument);
  if (__hornbeam_uses("on_exit"))
    ExitHandlersWithStatus[ExitHandlerCount] = 0;
  ExitHandlersWithArgument[ExitHandlerCount] = Handler;
  ExitArguments[ExitHandlerCount] = Argument;
  ExitHandlers[ExitHandlerCount++] = 0;
  return 0;
}

/* Lowering does not pass the status on, so it is unmodelled. */
static void runExitHandler(int At) {
  if (__hornbeam_uses("on_exit") && !ExitHandlers[At] &&
      ExitHandlersWithStatus[At])
    ExitHandlersWithStatus[At](__hornbeam_unmodelled_exit_status(),
                               ExitArguments[At]);
  else if (__hornbeam_uses("__cxa_atexit") && !ExitHandlers[At])
    ExitHandlersWithArgument[At](ExitArguments[At]);
  else
    ExitHandlers[At]();
}

__attribute__((noreturn)) void MODEL(exit)(int Status) {
  for (int HasFinished = 0;;) {
    /* An escaped handler may not return, so no violation may pass here. */
    if (HasEscapedExitHandler && __hornbeam_unmodelled_exit_handler())
      __hornbeam_unknown(0, 0);
    if (ExitHandlerCount > 0) {
      /* It leaves the list first, since it may call atexit or exit. */
      runExitHandler(--ExitHandlerCount);
    } else if (!HasFinished) {
      /* A destructor may register more. */
      HasFinished = 1;
      __hornbeam_finish();
    } else {
      __hornbeam_flush_at_exit();
      _Exit(Status);
    }
  }
}

static void (*QuickExitHandlers[MOST_EXIT_HANDLERS])(void);
static int QuickExitHandlerCount, HasEscapedQuickExitHandler;

int MODEL(at_quick_exit)(void (*Handler)(void)) {
  if (QuickExitHandlerCount == MOST_EXIT_HANDLERS) {
    HasEscapedQuickExitHandler = 1;
    __hornbeam_unknown(Handler, 0);
    return __hornbeam_unmodelled_exit_handler();
  }
  /* Code outside may call quick_exit too. */
  __hornbeam_may_interrupt(Handler);
  QuickExitHandlers[QuickExitHandlerCount++] = Handler;
  return 0;
}

__attribute__((noreturn)) void MODEL(quick_exit)(int Status) {
  while (QuickExitHandlerCount > 0) {
    /* An escaped handler may not return, so no violation may pass here. */
    if (HasEscapedQuickExitHandler && __hornbeam_unmodelled_exit_handler())
      __hornbeam_unknown(0, 0);
    QuickExitHandlers[--QuickExitHandlerCount]();
  }
  _Exit(Status);
}
