#include <hornbeam.h>
int main(void) {
  int n = hornbeam_int(), sent = 0;
  hornbeam_assume(n >= 0);
  for (int queued = n; queued > 0; --queued)
    ++sent;
  hornbeam_assert(sent == n);
  if (n < 0)
    hornbeam_assert(n == 1);
  hornbeam_assert(n != 3);
}
