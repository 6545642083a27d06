/* stdio.h: writing to streams. Except for fwrite, output may fail in a proof,
   and succeeds in a violation. */

/* BEGIN REPLAYED TOGETHER */
long __hornbeam_input_fwrite(void);

static int refusesOutput(void *Stream) {
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileOf(Stream);
    if (File->RefusesOutput)
      File->HasFailed = guessCall();
    return File->RefusesOutput;
  }
  return 0;
}

static void keepOutput(void *Stream, const char *Bytes, size_t Count) {
  if (memoryOf(Stream) && !fileOf(Stream)->RefusesOutput)
    writeMemoryFile(memoryOf(Stream), Bytes, Count);
}

size_t MODEL(fwrite)(const void *Buffer, size_t Size, size_t Count,
                     void *Stream) {
  useStream(Stream);
  if (Size * Count == 0)
    return 0;
  __hornbeam_require_initialised(Buffer, Size * Count);
  if (refusesOutput(Stream))
    return (size_t)__hornbeam_unmodelled_file_position();
  if (memoryOf(Stream)) {
    keepOutput(Stream, Buffer, Size * Count);
    return expectCall() ? (size_t)__hornbeam_unmodelled_file_position() : Count;
  }
  size_t Items = (size_t)__hornbeam_input_fwrite();
  __hornbeam_assume(Items <= Count);
  /* After a success too, which saves a branch on the input. */
  failCall();
  fileOf(Stream)->HasFailed |= Items < Count;
  return Items;
}
size_t MODEL(fwrite_unlocked)(const void *Buffer, size_t Size, size_t Count,
                              void *Stream) {
  return fwrite(Buffer, Size, Count, Stream);
}
/* END REPLAYED */

static int output(void *Stream, int Success) {
  useStream(Stream);
  return refusesOutput(Stream) ? __hornbeam_unmodelled_file_state()
                               : __hornbeam_typically(Success);
}

/* For Lower/Formats.cpp, when the text and the result do not matter. */
void MODEL(__hornbeam_output)(void *Stream) { output(Stream, 0); }
void MODEL(__hornbeam_standard_output)(void) { output(stdout, 0); }

/* The same, when nothing can tell that there has been output. */
void MODEL(__hornbeam_require_stream)(void *Stream) { requireStream(Stream); }
void MODEL(__hornbeam_require_stdout)(void) { requireStream(stdout); }

int MODEL(fputc)(int Character, void *Stream) {
  int Result = output(Stream, (unsigned char)Character);
  if (memoryOf(Stream))
    keepOutput(Stream, &(char){Character}, 1);
  return Result;
}
int MODEL(putc)(int Character, void *Stream) {
  return fputc(Character, Stream);
}
int MODEL(putchar)(int Character) { return fputc(Character, stdout); }
int MODEL(fputc_unlocked)(int Character, void *Stream) {
  return fputc(Character, Stream);
}
int MODEL(putc_unlocked)(int Character, void *Stream) {
  return fputc(Character, Stream);
}
int MODEL(putchar_unlocked)(int Character) { return fputc(Character, stdout); }

int MODEL(puts)(const char *Text) {
  size_t Length = strlen(Text);
  int Result = output(stdout, Length + 1);
  keepOutput(stdout, Text, Length);
  keepOutput(stdout, "\n", 1);
  return Result;
}

int MODEL(fputs)(const char *Text, void *Stream) {
  int Result = output(Stream, 1);
  keepOutput(Stream, Text, strlen(Text));
  return Result;
}
int MODEL(fputs_unlocked)(const char *Text, void *Stream) {
  return fputs(Text, Stream);
}

int MODEL(fflush)(void *Stream) {
  if (Stream)
    requireStream(Stream);
  useLentMemory(Stream);
  passCall();
  /* POSIX has it discard the pushback of a file that can seek. */
  if (USES_PUSHBACK)
    if (HasPushback && (!Stream || hasPushback(Stream))) {
      loseTrackIf(1);
      HasPushback = 0;
    }
  if (USES_MEMORY_FILES)
    if (__hornbeam_is_concrete())
      for (int I = 0; I < MOST_FILES; ++I)
        if (OpenFiles[I].Memory && (!Stream || OpenFiles[I].Stream == Stream)) {
          /* glibc does not publish an open_memstream for a null stream. */
          loseTrackIf(!Stream);
          flushMemoryFile(OpenFiles[I].Memory);
        }
  return __hornbeam_typically(0);
}
int MODEL(fflush_unlocked)(void *Stream) { return fflush(Stream); }

void MODEL(perror)(const char *Text) {
  if (Text)
    strlen(Text);
  output(stderr, 0);
  if (memoryOf(stderr))
    giveUpMemoryFile(memoryOf(stderr));
}
