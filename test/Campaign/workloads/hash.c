// Shifts and wrapping arithmetic, on words that are read byte by byte.
#include <assert.h>
#include <stdint.h>

enum { WORDS = 1024, ROUNDS = 1000 };

static uint32_t hash_bytes(const void *start, unsigned size) {
  const uint8_t *byte = start;
  uint32_t hash = 1;
  while (size--) {
    hash = (hash ^ *byte++) * 2654435761u;
    hash = hash << 5 | hash >> 27;
  }
  return hash;
}

int main(void) {
  uint32_t words[WORDS], hash = 0;
  for (int i = 0; i < WORDS; ++i)
    words[i] = i * i;
  for (int round = 0; round < ROUNDS; ++round) {
    words[round] = hash;
    hash = hash_bytes(words, sizeof words);
  }
  assert(hash == 727064737u);
}
