// RUN: verdicts.py %s
// RUN: %if x86_64 %{ verdicts.py %s -m32 %}
#include <assert.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
unsigned input(void);

struct Node {
  int key;
  struct Node *next;
};
struct Pair {
  char tag;
  long values[3];
};
static int table[40] = {[2] = 7, [39] = -1};
static const struct {
  int *entry;
  const char *name;
} config = {&table[2], "beam"};

static int overwrite(int *a, int *b) {
  *a = 1;
  *b = 2;
  return *a;
}
static struct Pair changed(struct Pair p) {
  p.values[1] = 9;
  return p;
}
static struct Node *push(struct Node *list, int key) {
  struct Node *n = malloc(sizeof *n);
  *n = (struct Node){key, list};
  return n;
}
static int twice(int v) { return 2 * v; }
static int negate(int v) { return -v; }
static long second(int count, ...) {
  va_list list;
  va_start(list, count);
  va_arg(list, int);
  long value = va_arg(list, long);
  va_end(list);
  return value;
}

int main(void) {
  unsigned n = input();
  switch (input()) {
  case 0: {
    int a, b;
    assert(overwrite(&a, &b) == 1);           // proved
    assert(overwrite(&a, n ? &a : &b) == 1); // violated
    break;
  }
  case 1:
    assert(*config.entry == 7 && config.name[3] == 'm'); // proved
    assert(table[n % 39] >= 0);                          // proved
    assert(table[n % 40] >= 0);                          // violated
    break;
  case 2: {
    struct Pair p = {'x', {1, 2, 3}}, q = changed(p);
    assert(p.values[1] == 2 && q.values[1] == 9 && q.tag == 'x'); // proved
    break;
  }
  case 3: {
    struct Node *list = push(push(NULL, 1), 2);
    assert(list != list->next && list->next->key == 1); // proved
    assert(list->next->next);                           // violated
    break;
  }
  case 4: {
    union {
      uint32_t word;
      uint8_t bytes[4];
    } u = {0x01020304};
    u.bytes[n % 4] = 0;
    assert(u.word < 0x01020304);  // proved
    assert(u.word != 0x01000304); // violated
    struct {
      signed low : 3;
      unsigned high : 5;
    } bits = {-1, 17};
    bits.low = n;
    assert(bits.high == 17 && bits.low < 4); // proved
    break;
  }
  case 5: {
    int *p = calloc(3, sizeof *p);
    p[1] = 4;
    p = realloc(p, 5 * sizeof *p);
    assert(p[1] == 4 && p[2] == 0 && &p[4] - p == 4); // proved
    break;
  }
  case 6: {
    int vla[n % 5 + 1];
    vla[0] = 1;
    vla[n % 5] = 2;
    assert(vla[0] == 1); // violated
    break;
  }
  case 7: {
    int (*const operations[])(int) = {twice, negate};
    assert(operations[n % 2](3) != 0); // proved
    assert(operations[n % 2](3) == 6); // violated
    break;
  }
  case 8: {
    short row[4] = {1, 2, 3, 4};
    memmove(row + 1, row, n % 4 * sizeof *row);
    assert(row[3] >= 3); // proved
    assert(row[3] == 4); // violated
    *(short *)((uintptr_t)row + 2) = 8;
    assert(row[1] == 8); // proved
    break;
  }
  case 9:
    assert(second(2, 5, -6L) == -6); // proved
  }
}
