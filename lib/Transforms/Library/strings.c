/* strings.h, in the C locale. */

void MODEL(bzero)(void *To, size_t Size) { __builtin_memset(To, 0, Size); }

/* __builtin_ffs makes poison of 0. */
int MODEL(ffs)(int Value) {
  unsigned Bits = Value;
  return __builtin_popcount(Bits ^ (Bits - 1)) & -(Bits != 0);
}

static int foldCase(unsigned char Character) {
  int IsUpper = (Character >= 'A') & (Character <= 'Z');
  return Character + IsUpper * ('a' - 'A');
}

int MODEL(strcasecmp)(const char *Left, const char *Right) {
  size_t I = 0;
  while (Left[I] && foldCase(Left[I]) == foldCase(Right[I]))
    ++I;
  return __hornbeam_with_sign(foldCase(Left[I]) - foldCase(Right[I]));
}

int MODEL(strncasecmp)(const char *Left, const char *Right, size_t Limit) {
  for (size_t I = 0; I < Limit; ++I)
    if (!Left[I] || foldCase(Left[I]) != foldCase(Right[I]))
      return __hornbeam_with_sign(foldCase(Left[I]) - foldCase(Right[I]));
  return 0;
}
