#include <hornbeam.h>

static int percent(int part, int whole) {
  hornbeam_assert(whole > 0);
  return 100 * part / whole;
}

int main(void) {
  int jobs = hornbeam_uchar(), passed = 0, failed = 0;
  for (int i = 0; i < jobs; ++i) {
    if (hornbeam_bool())
      ++passed;
    else
      ++failed;
  }
  hornbeam_assert(passed + failed == jobs);
  if (jobs == 2)
    return percent(failed, passed);
}
