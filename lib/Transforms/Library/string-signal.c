/* string.h: the descriptions of signals, as glibc words them. */

#define SIGNAL_TEXT_SIZE 32

/* From signal 1 on. */
static const char SignalTexts[31][SIGNAL_TEXT_SIZE] = {
    "Hangup",
    "Interrupt",
    "Quit",
    "Illegal instruction",
    "Trace/breakpoint trap",
    "Aborted",
    "Bus error",
    "Floating point exception",
    "Killed",
    "User defined signal 1",
    "Segmentation fault",
    "User defined signal 2",
    "Broken pipe",
    "Alarm clock",
    "Terminated",
    "Stack fault",
    "Child exited",
    "Continued",
    "Stopped (signal)",
    "Stopped",
    "Stopped (tty input)",
    "Stopped (tty output)",
    "Urgent I/O condition",
    "CPU time limit exceeded",
    "File size limit exceeded",
    "Virtual timer expired",
    "Profiling timer expired",
    "Window changed",
    "I/O possible",
    "Power failure",
    "Bad system call",
};

/* glibc frees the last text that it has made up. Before 2.32 it overwrote
   that instead. */
static char *renewSignalText(void) {
  static char *Block;
  if (!Block || __hornbeam_typically(1)) {
    __hornbeam_release_own(Block);
    Block =
        __hornbeam_allocate_own(AnswerMargin + SIGNAL_TEXT_SIZE, AnswerMargin);
  }
  return Block + AnswerMargin;
}

char *MODEL(strsignal)(int Number) {
  enum { FirstRealTime = 34, LastRealTime = 64 };
  if (hasOtherLocale())
    return (char *)otherLocaleTable();
  if (Number >= 1 && Number <= 31)
    return (char *)SignalTexts[Number - 1];
  char *Text = renewSignalText();
  return Number >= FirstRealTime && Number <= LastRealTime
             ? describeNumber("Real-time signal ", Number - FirstRealTime, Text)
             : describeNumber("Unknown signal ", Number, Text);
}
