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
