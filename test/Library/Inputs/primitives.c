/* The primitives, with the meaning that they have in a violation. */

#include "compare.h"
#include <unistd.h>

const char *Case = "";
const long *Inputs;
int Unknowns, Scrambles, UnmodelledValues, IsExcluded;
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

#define INPUT(Type, Name)                                                      \
  Type __hornbeam_input_##Name(void) { return *Inputs++; }
INPUT(int, argv_length)
INPUT(char, argv_char)
INPUT(int, fgets)
INPUT(long, fread)
INPUT(char, fread_byte)
INPUT(long, fwrite)
INPUT(int, getc)
INPUT(int, rand)
INPUT(long, read)
INPUT(char, read_byte)
INPUT(long, time)
INPUT(long, write)

#define UNMODELLED(Type, Name)                                                 \
  Type __hornbeam_unmodelled_##Name(void) { return ++UnmodelledValues, 7; }
UNMODELLED(double, complex_double)
UNMODELLED(float, complex_float)
UNMODELLED(int, exit_handler)
UNMODELLED(int, fwrite_errno)
UNMODELLED(unsigned, printed_length)
UNMODELLED(int, printf_errno)
UNMODELLED(int, printf_result)
UNMODELLED(int, read_errno)
UNMODELLED(int, repeated_rand)
UNMODELLED(int, stream_flag)
UNMODELLED(int, time_errno)
UNMODELLED(int, write_errno)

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
