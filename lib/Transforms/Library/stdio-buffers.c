/* stdio.h: the program's own buffers for streams. Such a buffer must last until
   its stream is closed, and each use of the stream leaves unmodelled bytes in
   it. */

enum { FullyBuffered, LineBuffered, Unbuffered };
#define USUAL_BUFFER_SIZE 8192 /* BUFSIZ */

static void lendBuffer(void *Stream, char *Buffer, size_t Size) {
  forgetBytes(Buffer, Size);
  /* This exposes the buffer, since code outside may use the stream too. */
  __hornbeam_require_readable(&Buffer, sizeof Buffer);
  HasLoans = 1;
  struct Loan Loan = {Stream, Buffer, Size};
  /* What is in a stream's buffer may reach its memory file. */
  int IsPlain = !__hornbeam_is_outside(Stream) && !memoryOf(Stream);
  if (IsPlain && !FirstLoan.Stream) {
    FirstLoan = Loan;
  } else if (IsPlain && !SecondLoan.Stream) {
    SecondLoan = Loan;
  } else if (IsPlain && !ThirdLoan.Stream) {
    ThirdLoan = Loan;
  } else {
    HasLentMemory = 1;
    __hornbeam_unknown(Buffer, 0);
  }
}

static int setBuffering(void *Stream, char *Buffer, int Mode, size_t Size) {
  useStream(Stream);
  if ((unsigned)Mode > Unbuffered)
    return -1;
  /* A change between the other two modes keeps the old buffer. */
  if (Buffer || Mode == Unbuffered)
    endLoan(Stream);
  if (Buffer && Mode != Unbuffered)
    lendBuffer(Stream, Buffer, Size);
  return 0;
}

int MODEL(setvbuf)(void *Stream, char *Buffer, int Mode, size_t Size) {
  return __hornbeam_typically(setBuffering(Stream, Buffer, Mode, Size));
}

void MODEL(setbuffer)(void *Stream, char *Buffer, size_t Size) {
  setBuffering(Stream, Buffer, Buffer ? FullyBuffered : Unbuffered, Size);
}

void MODEL(setbuf)(void *Stream, char *Buffer) {
  setbuffer(Stream, Buffer, USUAL_BUFFER_SIZE);
}

void MODEL(setlinebuf)(void *Stream) { useStream(Stream); }

/* The exit flushes every stream that is still open. */
void MODEL(__hornbeam_flush_at_exit)(void) { useLoan(0); }
