// Nested loops, two-dimensional indexing and signed arithmetic.
#include <assert.h>

enum { SIZE = 128 };
static int left[SIZE][SIZE], right[SIZE][SIZE], product[SIZE][SIZE];

int main(void) {
  for (int i = 0; i < SIZE; ++i)
    for (int j = 0; j < SIZE; ++j) {
      left[i][j] = i + j;
      right[i][j] = i - 2 * j;
    }
  long long total = 0;
  for (int i = 0; i < SIZE; ++i)
    for (int j = 0; j < SIZE; ++j) {
      for (int k = 0; k < SIZE; ++k)
        product[i][j] += left[i][k] * right[k][j];
      total += product[i][j];
    }
  assert(total == -14049345536);
}
