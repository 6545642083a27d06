/* err.h, error.h and syslog.h. What they print cannot be read back. */

__attribute__((noreturn)) void exit(int Status);
int *__errno_location(void);
int vsnprintf(char *Buffer, size_t Size, const char *Format,
              __builtin_va_list List);

extern void *stdout, *stderr;
static void useLentMemory(void *Stream);

static void formatMessage(const char *Format, __builtin_va_list List) {
  if (Format)
    vsnprintf(0, 0, Format, List);
  *__errno_location() = __hornbeam_typically(*__errno_location());
}

static void printDiagnostic(const char *Format, __builtin_va_list List) {
  formatMessage(Format, List);
  useLentMemory(stderr);
}

#define PRINT_DIAGNOSTIC                                                       \
  __builtin_va_list List;                                                      \
  __builtin_va_start(List, Format);                                            \
  printDiagnostic(Format, List);                                               \
  __builtin_va_end(List)

void MODEL(warn)(const char *Format, ...) { PRINT_DIAGNOSTIC; }

void MODEL(vwarn)(const char *Format, __builtin_va_list List) {
  printDiagnostic(Format, List);
}

void MODEL(warnx)(const char *Format, ...) { PRINT_DIAGNOSTIC; }

void MODEL(vwarnx)(const char *Format, __builtin_va_list List) {
  printDiagnostic(Format, List);
}

void MODEL(err)(int Status, const char *Format, ...) {
  PRINT_DIAGNOSTIC;
  exit(Status);
}

void MODEL(verr)(int Status, const char *Format, __builtin_va_list List) {
  printDiagnostic(Format, List);
  exit(Status);
}

void MODEL(errx)(int Status, const char *Format, ...) {
  PRINT_DIAGNOSTIC;
  exit(Status);
}

void MODEL(verrx)(int Status, const char *Format, __builtin_va_list List) {
  printDiagnostic(Format, List);
  exit(Status);
}

size_t strlen(const char *Text);

/* The library keeps the pointer, and not a copy. */
static const char *LogName;

static int LogMask = 0xff;

static int isLogged(int Priority) { return LogMask >> (Priority & 7) & 1; }

int MODEL(setlogmask)(int Mask) {
  int Old = LogMask;
  if (Mask != 0)
    LogMask = Mask;
  return Old;
}

static void readLogName(void) {
  if (LogName)
    strlen(LogName);
}

void MODEL(openlog)(const char *Name, int Options, int Facility) {
  if (Name)
    LogName = Name;
  *__errno_location() = __hornbeam_typically(*__errno_location());
}

void MODEL(vsyslog)(int Priority, const char *Format, __builtin_va_list List) {
  if (!isLogged(Priority))
    return;
  readLogName();
  formatMessage(Format, List);
}

void MODEL(syslog)(int Priority, const char *Format, ...) {
  __builtin_va_list List;
  __builtin_va_start(List, Format);
  vsyslog(Priority, Format, List);
  __builtin_va_end(List);
}

unsigned MODEL(error_message_count);
void (*MODEL(error_print_progname))(void);

void MODEL(error)(int Status, int Number, const char *Format, ...) {
  /* It flushes stdout first. */
  useLentMemory(stdout);
  if (error_print_progname)
    error_print_progname();
  PRINT_DIAGNOSTIC;
  ++error_message_count;
  if (Status != 0)
    exit(Status);
}

void MODEL(closelog)(void) {
  LogName = 0;
  *__errno_location() = __hornbeam_typically(*__errno_location());
}
