/* sys/resource.h. The limits, and what has been used, are unmodelled. */

static int giveFigures(int IsKnown, void *Figures, size_t Size) {
  if (IsKnown ? expectCall() : guessCall())
    return -1;
  forgetBytes(Figures, Size);
  return 0;
}

enum { ResourceCount = 16 };

int MODEL(getrlimit)(unsigned Resource, void *Limits) {
  return giveFigures(Resource < ResourceCount, Limits, 2 * sizeof(long));
}
int MODEL(getrlimit64)(unsigned Resource, void *Limits) {
  return giveFigures(Resource < ResourceCount, Limits, 2 * sizeof(long long));
}

/* Of the children, the process or the thread. */
int MODEL(getrusage)(int Whose, void *Usage) {
  return giveFigures(Whose >= -1 && Whose <= 1, Usage, 18 * sizeof(long));
}
