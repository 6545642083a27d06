/* The model of the environment follows the host's through any changes. */

#include "compare.h"

/* The models see a program that does not name environ. */
_Bool __wrap___hornbeam_uses(const char *Names) {
  return !strstr(Names, "environ");
}

/* The host's value is the input, in case the model has none yet. */
static void supplyValue(const char *Name) {
  static long Values[16];
  const char *Value = getenv(Name);
  Values[0] = Value ? strlen(Value) : -1;
  for (int I = 0; I < Values[0]; ++I)
    Values[I + 1] = Value[I];
  Inputs = Values;
}

static int isSameValue(const char *Host, const char *Model) {
  return Host && Model ? !strcmp(Host, Model) : Host == Model;
}

/* Both libraries keep the same entry, whose value then changes. */
static void put(const char *Name, const char *Value) {
  static char *Last;
  if (Last && Last[1])
    Last[1] ^= 1;
  if (!*Name || strchr(Name, '='))
    return;
  char *Entry;
  asprintf(&Entry, below(4) ? "%s=%s" : "%s", Name, Value);
  SAME(putenv, Entry);
  Last = strchr(Entry, '=');
}

static void step(void) {
  char *Name = randomText("AAABBC=", 3), *Value = randomText("xy", 4);
  int Replaces = below(2);
  Case = Name;
  supplyValue(Name);
  errno = __hornbeam_errno = 99;
  switch (below(8)) {
  case 0:
    SAME(setenv, Name, Value, Replaces);
    CHECK(errno == __hornbeam_errno);
    break;
  case 1:
    SAME(unsetenv, Name);
    CHECK(errno == __hornbeam_errno);
    break;
  case 2:
    CHECK(isSameValue(secure_getenv(Name), M(secure_getenv, Name)));
    break;
  case 3:
    put(Name, Value);
    break;
  case 4:
    if (below(40) == 0)
      SAME(clearenv);
    break;
  default:
    CHECK(isSameValue(getenv(Name), M(getenv, Name)));
  }
  CHECK(!IsExcluded && !Unknowns);
}

int main(void) {
  clearenv();
  setenv("A", "first", 1);
  setenv("AB", "", 1);
  for (int I = 0; I < 5000; ++I)
    step();
}
