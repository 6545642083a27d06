/* The strings that main is given. */

/* BEGIN REPLAYED */
int __hornbeam_input_argv_length(void);
char __hornbeam_input_argv_char(void);

char **MODEL(__hornbeam_argv)(int Count) {
  char **Vector = malloc(((size_t)Count + 1) * sizeof(char *));
  __hornbeam_assume(Vector != 0);
  __hornbeam_assume((size_t)Count < (size_t)-1 / 16);
  for (int I = 0; I < Count; ++I) {
    int Length = __hornbeam_input_argv_length();
    __hornbeam_assume(Length >= 0);
    char *Argument = malloc((size_t)Length + 1);
    __hornbeam_assume(Argument != 0);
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
