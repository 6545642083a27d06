/* The strings that main is given. */

#define ALLOCATE_ARGUMENT(Size)                                                \
  __hornbeam_allocate_own(Size, 2 * sizeof(void *))

/* BEGIN REPLAYED */
/* A harness may make malloc fail, but leaves memalign alone. */
#ifndef ALLOCATE_ARGUMENT
void *memalign(size_t Alignment, size_t Size);
#define ALLOCATE_ARGUMENT(Size) memalign(2 * sizeof(void *), Size)
#endif

int __hornbeam_input_argv_length(void);
char __hornbeam_input_argv_char(void);

char **MODEL(__hornbeam_argv)(int Count) {
  __hornbeam_assume((size_t)Count < (size_t)-1 / 16);
  char **Vector = ALLOCATE_ARGUMENT(((size_t)Count + 1) * sizeof(char *));
  for (int I = 0; I < Count; ++I) {
    int Length = __hornbeam_input_argv_length();
    __hornbeam_assume(Length >= 0);
    char *Argument = ALLOCATE_ARGUMENT((size_t)Length + 1);
    for (int K = 0; K < Length; ++K) {
      char Character = __hornbeam_input_argv_char();
      __hornbeam_assume(Character != 0);
      Argument[K] = Character;
    }
    Argument[Length] = 0;
    Vector[I] = Argument;
  }
  Vector[Count] = 0;
  return Vector;
}
/* END REPLAYED */
