/* sys/utsname.h. The names are unmodelled. */

enum { LongestSystemName = 64, SystemNameCount = 6 };

int MODEL(uname)(char Names[SystemNameCount][LongestSystemName + 1]) {
  if (expectCall())
    return -1;
  forgetBytes(Names, SystemNameCount * sizeof *Names);
  /* A loop would need an invariant. */
  Names[0][LongestSystemName] = Names[1][LongestSystemName] = 0;
  Names[2][LongestSystemName] = Names[3][LongestSystemName] = 0;
  Names[4][LongestSystemName] = Names[5][LongestSystemName] = 0;
  return 0;
}
