/* termios.h and sys/ioctl.h, with Linux's generic layouts and numbers. */

/* BEGIN REPLAYED TOGETHER */
static int tryOnTerminal(int Descriptor);

enum { TerminalSettingsSize = 60, WindowSizeSize = 8 };

int MODEL(tcgetattr)(int Descriptor, void *Settings) {
  if (tryOnTerminal(Descriptor))
    return -1;
  forgetBytes(Settings, TerminalSettingsSize);
  return 0;
}

/* A terminal may refuse the settings. */
int MODEL(tcsetattr)(int Descriptor, int When, const void *Settings) {
  __hornbeam_require_readable(Settings, TerminalSettingsSize);
  if ((unsigned)When > 2)
    return failCall();
  return tryOnTerminal(Descriptor) ? -1 : tryCall();
}

int MODEL(tcdrain)(int Descriptor) { return tryOnTerminal(Descriptor); }
int MODEL(tcflush)(int Descriptor, int Queue) {
  return (unsigned)Queue > 2 ? failCall() : tryOnTerminal(Descriptor);
}

enum { GetWindowSize = 0x5413, SetWindowSize = 0x5414, BytesToRead = 0x541B };

int MODEL(ioctl)(int Descriptor, unsigned Request, void *Argument) {
  if (Request == GetWindowSize || Request == SetWindowSize) {
    if (tryOnTerminal(Descriptor))
      return -1;
    if (Request == GetWindowSize)
      forgetBytes(Argument, WindowSizeSize);
    else
      __hornbeam_require_readable(Argument, WindowSizeSize);
    return 0;
  }
  if (Request == BytesToRead) {
    forgetBytes(Argument, sizeof(int));
    return guessOnDescriptor(Descriptor);
  }
  loseTrackIf(1);
  __hornbeam_unknown(Argument, 0);
  failCall();
  return __hornbeam_unmodelled_file_state();
}
/* END REPLAYED */

struct TerminalSettings {
  unsigned Input, Output, Control, Local;
  unsigned char Discipline, Characters[32];
  unsigned Speeds[2];
};

void MODEL(cfmakeraw)(struct TerminalSettings *Settings) {
  enum { ReadTimeout = 5, LeastToRead = 6 };
  /* IGNBRK, BRKINT, PARMRK, ISTRIP, INLCR, IGNCR, ICRNL and IXON. */
  Settings->Input &= ~02753u;
  /* OPOST. */
  Settings->Output &= ~01u;
  /* CS8, and no PARENB. */
  Settings->Control = (Settings->Control | 060u) & ~0400u;
  /* ISIG, ICANON, ECHO, ECHONL and IEXTEN. */
  Settings->Local &= ~0100113u;
  Settings->Characters[ReadTimeout] = 0;
  Settings->Characters[LeastToRead] = 1;
}

/* How a speed is kept, and which are valid, depends on the version of glibc. */

static unsigned getSpeed(const struct TerminalSettings *Settings) {
  __hornbeam_require_readable(Settings, sizeof *Settings);
  return __hornbeam_unmodelled_file_state();
}
unsigned MODEL(cfgetispeed)(const void *Settings) { return getSpeed(Settings); }
unsigned MODEL(cfgetospeed)(const void *Settings) { return getSpeed(Settings); }

static int setSpeed(struct TerminalSettings *Settings) {
  forgetBytes(&Settings->Input, sizeof Settings->Input);
  forgetBytes(&Settings->Control, sizeof Settings->Control);
  forgetBytes(Settings->Speeds, sizeof Settings->Speeds);
  return guessCall();
}
int MODEL(cfsetispeed)(void *Settings, unsigned Speed) {
  return setSpeed(Settings);
}
int MODEL(cfsetospeed)(void *Settings, unsigned Speed) {
  return setSpeed(Settings);
}
int MODEL(cfsetspeed)(void *Settings, unsigned Speed) {
  return setSpeed(Settings);
}
