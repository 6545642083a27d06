/* scanf for replay harnesses. It takes its inputs in the order in which
   Lower/Formats.cpp asks for them. */

#ifndef MODEL
#define MODEL(Name) Name
#endif

int __hornbeam_input_scanf_result(void);
char __hornbeam_input_scanf8(void);
short __hornbeam_input_scanf16(void);
int __hornbeam_input_scanf32(void);
long long __hornbeam_input_scanf64(void);

static int replayScanf(const char *Format, __builtin_va_list Targets) {
  int Count = __hornbeam_input_scanf_result();
  for (int Done = 0; Done < Count; ++Format) {
    if (*Format != '%' || *++Format == '%')
      continue;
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

#define SCANF(Name, ...)                                                       \
  int MODEL(Name)(__VA_ARGS__, ...) {                                          \
    __builtin_va_list Targets;                                                 \
    __builtin_va_start(Targets, Format);                                       \
    int Count = replayScanf(Format, Targets);                                  \
    __builtin_va_end(Targets);                                                 \
    return Count;                                                              \
  }
#define SCANF_FAMILY(Prefix)                                                   \
  SCANF(Prefix##scanf, const char *Format)                                     \
  SCANF(Prefix##fscanf, void *Stream __attribute__((unused)),                  \
        const char *Format)

SCANF_FAMILY()
SCANF_FAMILY(__isoc99_)
SCANF_FAMILY(__isoc23_)
