#include <hornbeam.h>
int push(int item);
int share(int total, int parts);
int main(void) {
  int n = hornbeam_uchar(), size = 0;
  hornbeam_assume(n <= 9);
  for (int i = 0; i < n; ++i)
    size = push(i);
  hornbeam_assert(n < 10);
  return share(0, size);
}
