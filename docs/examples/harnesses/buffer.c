// A proof in CBMC's dialect, for every buffer of up to 4 GB:
//
//     hornbeam --harness=cbmc --check=all buffer.c

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SIZE (1ULL << 32)

struct buffer {
  char *bytes;
  size_t length, capacity;
};

static bool append(struct buffer *to, const struct buffer *from) {
  if (to->capacity - to->length < from->length)
    return false;
  memcpy(to->bytes + to->length, from->bytes, from->length);
  to->length += from->length;
  return true;
}

static struct buffer any_buffer(void) {
  struct buffer any;
  __CPROVER_assume(any.length <= any.capacity && any.capacity <= MAX_SIZE);
  any.bytes = malloc(any.capacity);
  return any;
}

int main(void) {
  struct buffer to = any_buffer(), from = any_buffer();
  size_t start = to.length;
  if (append(&to, &from)) {
    assert(__CPROVER_r_ok(to.bytes, to.length));
    // clang-format off
    assert(__CPROVER_forall {
      size_t i;
      i < from.length ==> to.bytes[start + i] == from.bytes[i]
    });
    // clang-format on
  }
}
