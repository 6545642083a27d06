/* time.h. */

/* BEGIN REPLAYED */
long __hornbeam_input_time(void);

long MODEL(time)(long *Copy) {
  long Now = __hornbeam_input_time();
  /* Linux counts nanoseconds in 63 bits. */
  __hornbeam_assume((Now >= 0) & ((long long)Now < 9223372036));
  if (Copy)
    *Copy = Now;
  return Now;
}
/* END REPLAYED */

/* Inputs need not show the time that a sleep has taken. */
#define PROGRAM_WAITS                                                          \
  __hornbeam_uses(                                                             \
      "sleep usleep thrd_sleep nanosleep clock_nanosleep select poll")

/* BEGIN REPLAYED */
#ifndef PROGRAM_WAITS
#define PROGRAM_WAITS 0
#endif

int *__errno_location(void);
long __hornbeam_input_clock_seconds(void);
long __hornbeam_input_clock_nanoseconds(void);
long __hornbeam_unmodelled_clock_reading(void);

/* A timespec, or a timeval. */
struct Instant {
  long Seconds, Fraction;
};

enum { RealTimeClock, MonotonicClock };

static void readClock(struct Instant *Now, int IsInput) {
  long Seconds = IsInput ? __hornbeam_input_clock_seconds()
                         : __hornbeam_unmodelled_clock_reading();
  long Fraction = IsInput ? __hornbeam_input_clock_nanoseconds()
                          : __hornbeam_unmodelled_clock_reading();
  /* Linux counts nanoseconds in 63 bits. */
  __hornbeam_assume((Seconds >= 0) & ((long long)Seconds < 9223372036));
  __hornbeam_assume((Fraction >= 0) & (Fraction < 1000000000));
  Now->Seconds = Seconds;
  Now->Fraction = Fraction;
}

int MODEL(clock_gettime)(int Clock, struct Instant *Now) {
  static struct Instant Last;
  if (Clock != RealTimeClock && Clock != MonotonicClock) {
    Now->Seconds = __hornbeam_unmodelled_clock_reading();
    Now->Fraction = __hornbeam_unmodelled_clock_reading();
    *__errno_location() = (int)__hornbeam_unmodelled_clock_reading();
    return -(int)(__hornbeam_unmodelled_clock_reading() & 1);
  }
  readClock(Now, !PROGRAM_WAITS);
  if (Clock == MonotonicClock) {
    __hornbeam_assume(
        (Now->Seconds > Last.Seconds) |
        ((Now->Seconds == Last.Seconds) & (Now->Fraction >= Last.Fraction)));
    Last = *Now;
  }
  return 0;
}

/* Later versions of glibc may know more bases than TIME_UTC. */
int MODEL(timespec_get)(struct Instant *Now, int Base) {
  enum { UniversalTime = 1 };
  if (Base != UniversalTime && (Base <= 0 || !__hornbeam_typically(0)))
    return 0;
  readClock(Now, Base == UniversalTime && !PROGRAM_WAITS);
  return Base;
}

int MODEL(gettimeofday)(struct Instant *Now, int *Zone) {
  if (Now) {
    readClock(Now, !PROGRAM_WAITS);
    Now->Fraction /= 1000;
  }
  if (Zone) {
    Zone[0] = (int)__hornbeam_unmodelled_clock_reading();
    Zone[1] = (int)__hornbeam_unmodelled_clock_reading();
  }
  return 0;
}
/* END REPLAYED */

/* How much processor time a step takes is no input. */
long MODEL(clock)(void) { return __hornbeam_unmodelled_clock_reading(); }

int MODEL(clock_getres)(int Clock, struct Instant *Resolution) {
  if (Clock != RealTimeClock && Clock != MonotonicClock &&
      __hornbeam_unmodelled_clock_reading()) {
    __hornbeam_errno = __hornbeam_unmodelled_clock_reading();
    return -1;
  }
  /* An assumption on these would keep any violation from passing. */
  if (Resolution) {
    Resolution->Seconds = __hornbeam_unmodelled_clock_reading() & __INT_MAX__;
    Resolution->Fraction =
        (unsigned long)__hornbeam_unmodelled_clock_reading() % 1000000000;
  }
  return 0;
}

/* A signal may end it early. */
int MODEL(nanosleep)(const struct Instant *Length, struct Instant *Rest) {
  if (Length->Seconds < 0 || Length->Fraction < 0 ||
      Length->Fraction >= 1000000000) {
    __hornbeam_errno = EINVAL;
    return -1;
  }
  if (!__hornbeam_typically(0))
    return 0;
  enum { Interrupted = 4 };
  __hornbeam_errno = Interrupted;
  if (Rest)
    readClock(Rest, 0);
  return -1;
}

/* Any failure but an interruption is -2. */
int THREADED(thrd_sleep)(const struct Instant *Length, struct Instant *Rest) {
  if (nanosleep(Length, Rest) == 0)
    return 0;
  return __hornbeam_errno == EINVAL ? -2 : -1;
}

/* The difference is exact in 64 bits without a sign, so it rounds once. */
double MODEL(difftime)(long End, long Start) {
  return End >= Start ? (double)((unsigned long)End - Start)
                      : -(double)((unsigned long)Start - End);
}
