/* strings.h, in the C locale. */

void MODEL(bzero)(void *To, size_t Size) { __builtin_memset(To, 0, Size); }

/* __builtin_ffs makes poison of 0. */
int MODEL(ffs)(int Value) {
  unsigned Bits = Value;
  return __builtin_popcount(Bits ^ (Bits - 1)) & -(Bits != 0);
}

static int foldCase(unsigned char Character) {
  int IsUpper = (Character >= 'A') & (Character <= 'Z');
  return inThisLocale(Character + IsUpper * ('a' - 'A'));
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

char *MODEL(strcasestr)(const char *Text, const char *Part) {
  size_t Length = strlen(Part);
  do {
    if (strncasecmp(Text, Part, Length) == 0)
      return (char *)Text;
  } while (*Text++);
  return 0;
}

int MODEL(ffsll)(long long Value) {
  unsigned long long Bits = Value;
  return __builtin_popcountll(Bits ^ (Bits - 1)) & -(Bits != 0);
}

int MODEL(ffsl)(long Value) { return ffsll(Value); }

/* Only whether it is zero is specified. */
int MODEL(bcmp)(const void *Left, const void *Right, size_t Size) {
  int Order = memcmp(Left, Right, Size);
  if (Order == 0)
    return 0;
  Order = __hornbeam_typically(Order);
  __hornbeam_assume(Order != 0);
  return Order;
}

void MODEL(bcopy)(const void *From, void *To, size_t Size) {
  __builtin_memmove(To, From, Size);
}
char *MODEL(index)(const char *Text, int Wanted) {
  return strchr(Text, Wanted);
}
char *MODEL(rindex)(const char *Text, int Wanted) {
  return strrchr(Text, Wanted);
}
