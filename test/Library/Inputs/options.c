/* The models of getopt and of the calendar give the host's results. */

#include "compare.h"
#include <getopt.h>
#include <time.h>

extern int model_optind, model_optopt, model_opterr;
__typeof__(getopt) __posix_getopt;
extern char *model_optarg;

/* The models see a program that leaves its environment alone. */
_Bool __wrap___hornbeam_uses(const char *Names) { return 0; }

static void options(void) {
  static char *Pool[] = {"x",       "y",    "-",     "--",      "-a",
                         "-ab",     "-b",   "-c",    "-cz",     "-z",
                         "-:",      "--al", "--all", "--all=1", "--be",
                         "--beta=", "--a",  "-al",   "-be",     "--no",
                         "--=",     "-W",   "-Wall", "all",     "--flag",
                         "-g"};
  static const char *Specs[] = {
      "ab:c::", "+ab:c::", "-ab:", ":ab:W;", "+:b:", ""};
  static int Flag;
  static const struct option Long[] = {
      {"all", 0, 0, 'A'},    {"alley", 0, 0, 'A'},
      {"also", 2, 0, 'S'},   {"beta", 1, 0, 'B'},
      {"flag", 0, &Flag, 1}, {"go", 0, 0, 'G'},
      {"gone", 0, 0, 'G'},   {0}};
  static char Text[200];
  char *Host[9] = {"p"}, *Model[9] = {"p"};
  const char *Spec = PICK(Specs);
  int Count = 1 + below(8), Style = below(4);
  sprintf(Text, "%d %s", Style, Spec);
  for (int I = 1; I < Count; ++I)
    strcat(strcat(Text, " "), Host[I] = Model[I] = PICK(Pool));
  Case = Text;
  optind = model_optind = opterr = 0;
  for (int Result = 0; Result != -1;) {
    int HostIndex = -1, Index = -1;
    Result = Style == 0   ? getopt(Count, Host, Spec)
             : Style == 3 ? __posix_getopt(Count, Host, Spec)
             : Style == 1
                 ? getopt_long(Count, Host, Spec, Long, &HostIndex)
                 : getopt_long_only(Count, Host, Spec, Long, &HostIndex);
    CHECK(Result ==
          (Style == 0   ? M(getopt, Count, Model, Spec)
           : Style == 3 ? M(__posix_getopt, Count, Model, Spec)
           : Style == 1
               ? M(getopt_long, Count, Model, Spec, Long, &Index)
               : M(getopt_long_only, Count, Model, Spec, Long, &Index)));
    CHECK(optind == model_optind && optarg == model_optarg);
    CHECK(optopt == model_optopt && Index == HostIndex);
    CHECK(memcmp(Host, Model, sizeof Host) == 0);
  }
}

static void dates(void) {
  time_t Time = (long long)randomBits() >> below(64);
  struct tm Host, Model;
  int Fits = gmtime_r(&Time, &Host) != 0;
  Case = "a date";
  CHECK(Fits == (M(gmtime_r, &Time, &Model) != 0));
  time_t Other = (long long)randomBits() >> below(64);
  CHECK(M(difftime, Time, Other) == difftime(Time, Other));
  if (!Fits)
    return;
  CHECK(memcmp(&Host, &Model, 9 * sizeof(int)) == 0);
  if (Host.tm_year >= -900 && Host.tm_year < 8100)
    CHECK(strcmp(M(asctime, &Host), asctime(&Host)) == 0);
  Host.tm_mon = Model.tm_mon = (int)below(100) - 50;
  Host.tm_mday = Model.tm_mday = (int)below(1000) - 500;
  CHECK(M(timegm, &Model) == timegm(&Host));
  CHECK(memcmp(&Host, &Model, 9 * sizeof(int)) == 0);
}

int main(void) {
  unsetenv("POSIXLY_CORRECT");
  CHECK(model_opterr == opterr && model_optind == optind);
  for (int I = 0; I < 50000; ++I) {
    options();
    dates();
  }
}
