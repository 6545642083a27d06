/* What a replay harness adds to the models that are replayed together. */

/* A stream is a real one, for the functions that are not replayed. It discards
   what it is given. */
struct ReplayCookie {
  void *Read;
  long (*Write)(void *, const char *, size_t);
  void *Seek, *Close;
};
void *fopencookie(void *Cookie, const char *Mode, struct ReplayCookie Calls);
int _IO_fclose(void *Stream);

static long replayDiscard(void *Cookie, const char *Bytes, size_t Count) {
  return Count;
}
static void *allocateStream(void) {
  return fopencookie(0, "w+", (struct ReplayCookie){0, replayDiscard, 0, 0});
}
void __hornbeam_release_own(void *Stream) { _IO_fclose(Stream); }

static int standardDescriptor(void *Stream) {
  return Stream == stdin ? 0 : Stream == stdout ? 1 : Stream == stderr ? 2 : -1;
}

/* No stream in memory is replayed. */
static int readMemoryFile(struct MemoryFile *Memory) { return -1; }
static void writeMemoryFile(struct MemoryFile *Memory, const char *Bytes,
                            size_t Count) {}
static void flushMemoryFile(struct MemoryFile *Memory) {}

/* scanf takes its inputs in the order in which Lower/Formats.cpp asks for them.
 */

int __hornbeam_input_scanf_result(void);
char __hornbeam_input_scanf8(void);
short __hornbeam_input_scanf16(void);
int __hornbeam_input_scanf32(void);
long long __hornbeam_input_scanf64(void);

static int replayScanf(void *Stream, const char *Format,
                       __builtin_va_list Targets) {
  int Count = __hornbeam_input_scanf_result();
  __hornbeam_start_scan(Stream, Count, 1);
  for (int Done = 0; Done <= Count && *Format; ++Format) {
    if (*Format != '%')
      continue;
    ++Format;
    if (Done == Count) {
      if (*Format == 'c')
        __hornbeam_end_scan(Stream);
      break;
    }
    void *Target = __builtin_va_arg(Targets, void *);
    int IsLong = *Format == 'l' || *Format == 'z';
    if (*Format == 'c' || (*Format == 'h' && Format[1] == 'h'))
      *(char *)Target = __hornbeam_input_scanf8();
    else if (*Format == 'h')
      *(short *)Target = __hornbeam_input_scanf16();
    else if (IsLong && (Format[1] == 'l' || sizeof(long) == 8))
      *(long long *)Target = __hornbeam_input_scanf64();
    else
      *(int *)Target = __hornbeam_input_scanf32();
    ++Done;
  }
  return Count;
}

#define SCANF(Name, Stream, ...)                                               \
  int MODEL(Name)(__VA_ARGS__, ...) {                                          \
    __builtin_va_list Targets;                                                 \
    __builtin_va_start(Targets, Format);                                       \
    int Count = replayScanf(Stream, Format, Targets);                          \
    __builtin_va_end(Targets);                                                 \
    return Count;                                                              \
  }
#define SCANF_FAMILY(Prefix)                                                   \
  SCANF(Prefix##scanf, stdin, const char *Format)                              \
  SCANF(Prefix##fscanf, Stream, void *Stream, const char *Format)

SCANF_FAMILY()
SCANF_FAMILY(__isoc99_)
SCANF_FAMILY(__isoc23_)
