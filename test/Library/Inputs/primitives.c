/* The primitives, with the meaning that they have in a violation. */

#include "compare.h"
#include <unistd.h>

const char *Case = "";
const long *Inputs;
int Unknowns, Scrambles, UnmodelledValues, IsExcluded, Overlaps, IsAbstract;
long long Guess = 7;
long double FloatGuess = 7;
const void *Outside;
void *StandardInput[40], *StandardOutput[40], *StandardError[40];

const char *__asan_default_options(void) {
  return "detect_leaks=0:check_printf=0";
}

void __hornbeam_assume(int Condition) { IsExcluded |= !Condition; }
int __hornbeam_typically(int Value) { return Value; }
int __hornbeam_with_sign(int Value) { return (Value > 0) - (Value < 0); }
void __hornbeam_unknown(const void *First, const void *Second) { ++Unknowns; }
void __hornbeam_use_kept_memory(void) {}

void __hornbeam_require_readable(const void *Start, size_t Size) {
  for (size_t I = 0; I < Size; ++I)
    ((const volatile char *)Start)[I];
}

void __hornbeam_scramble(void *Start, size_t Size) {
  __hornbeam_require_readable(Start, Size);
  ++Scrambles;
}

void *__hornbeam_allocate(size_t Size, size_t Alignment) {
  void *Block;
  return posix_memalign(&Block, Alignment, Size) ? 0 : Block;
}

void __hornbeam_finish(void) {
  printf("finished after %d unknown steps\n", Unknowns);
  exit(0);
}

void __hornbeam_require_initialised(const void *Start, size_t Size) {
  __hornbeam_require_readable(Start, Size);
}

void __hornbeam_require_writable(void *Start, size_t Size) {
  for (size_t I = 0; I < Size; ++I)
    ((volatile char *)Start)[I] = ((volatile char *)Start)[I];
}

void __hornbeam_require_apart(const void *First, size_t FirstSize,
                              const void *Second, size_t SecondSize) {
  const char *A = First, *B = Second;
  Overlaps += FirstSize && SecondSize && A < B + SecondSize && B < A + FirstSize;
}

void *__hornbeam_allocate_own(size_t Size, size_t Alignment) {
  return __hornbeam_allocate(Size, Alignment);
}

void __hornbeam_disturb(void *Object) {}
_Bool __hornbeam_checks_readonly(void) { return 0; }
void __hornbeam_may_interrupt(const void *Handler) {}
_Bool __hornbeam_comparisons_are_pure(void) { return 1; }
void __hornbeam_release_own(void *Block) { free(Block); }

_Bool __hornbeam_is_concrete(void) { return !IsAbstract; }
_Bool __hornbeam_uses(const char *Names) { return 1; }
_Bool __hornbeam_is_outside(const void *Pointer) { return Pointer && Pointer == Outside; }

unsigned long long randomBits(void) {
  static unsigned long long State = 1;
  State ^= State << 13;
  State ^= State >> 7;
  return State ^= State << 17;
}

unsigned below(unsigned Limit) { return (randomBits() >> 20) % Limit; }

char *randomText(const char *Alphabet, unsigned Longest) {
  unsigned Length = below(Longest + 1);
  char *Text = calloc(Length + 1, 1);
  for (unsigned I = 0; I < Length; ++I)
    Text[I] = Alphabet[below(strlen(Alphabet))];
  return Text;
}
