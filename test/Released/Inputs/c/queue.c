#include <assert.h>
static int items[8], size;
int push(int item) {
  assert(size < 8);
  items[size] = item;
  return ++size;
}
int share(int total, int parts) { return total / parts; }
