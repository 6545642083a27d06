/* The scanner stores what the host does, or says that it does not. */

#include "compare.h"

int main(void) {
  static const char *Directives[] = {
      "%d",  "%i",  "%u",     "%x",    "%o",      "%2d",  "%3i", "%hhd", "%ld",
      "%*d", "%s",  "%2s",    "%c",    "%2c",     " %c",  "%n",  "%f",   "%lf",
      "%%",  "%3f", "%[a-f]", "%[^,]", "%2[]1-]", "%llx", ",",   " ",    "a"};
  int Compared = 0;
  for (int I = 0; I < 100000; ++I) {
    char *Text = randomText(below(2) ? "0123 -.," : "019axe +-.,%]", 10);
    char Format[40], Both[80];
    sprintf(Format, "%s%s%s", PICK(Directives), PICK(Directives),
            PICK(Directives));
    sprintf(Both, "%s' in '%s", Format, Text);
    Case = Both;
    long long Host[3][2], Model[3][2];
    memset(Host, '?', sizeof Host);
    memset(Model, '?', sizeof Model);
    Unknowns = Scrambles = 0;
    int model_sscanf(const char *, const char *, ...);
    int Count = model_sscanf(Text, Format, Model[0], Model[1], Model[2]);
    if (Unknowns)
      continue;
    CHECK(Count == sscanf(Text, Format, Host[0], Host[1], Host[2]));
    CHECK(Scrambles || !memcmp(Host, Model, sizeof Host));
    Compared += !Scrambles;
  }
  CHECK(Compared > 90000);
}
