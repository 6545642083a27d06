/* C library functions that read the outside world, in terms of inputs. The
   verifier analyses this text, and a replay harness contains it. */

#ifndef MODEL
#define MODEL(Name) Name
#endif

typedef __SIZE_TYPE__ size_t;
void *malloc(size_t);
void __hornbeam_assume(int);
int __hornbeam_input_rand(void);
int __hornbeam_input_getc(void);
int __hornbeam_input_fgets(void);
long __hornbeam_input_read(void);
char __hornbeam_input_read_byte(void);
long __hornbeam_input_fread(void);
char __hornbeam_input_fread_byte(void);
long __hornbeam_input_fwrite(void);
long __hornbeam_input_time(void);
int __hornbeam_input_argv_length(void);
char __hornbeam_input_argv_char(void);

/* Only the last stream with a short transfer is remembered. So a flag may have
   any value, but a violation can rest only on the one that is sure to occur. */
static int InputHasEnded, OutputHasFailed;
static void *EndedInput, *FailedOutput;
int __hornbeam_stream_flag(int IsSet, const char *Function, void *Stream,
                           void *Last);

static void endInput(void *Stream) {
  InputHasEnded = 1;
  EndedInput = Stream;
}

int MODEL(feof)(void *Stream) {
  return __hornbeam_stream_flag(InputHasEnded, "feof", Stream, EndedInput);
}

int MODEL(ferror)(void *Stream) {
  return __hornbeam_stream_flag(OutputHasFailed, "ferror", Stream,
                                FailedOutput);
}

static int nextRandom(void) {
  int Value = __hornbeam_input_rand();
  __hornbeam_assume(Value >= 0);
  return Value;
}

int MODEL(rand)(void) { return nextRandom(); }
long MODEL(random)(void) { return nextRandom(); }

static int nextCharacter(void *Stream) {
  int Character = __hornbeam_input_getc();
  __hornbeam_assume(Character >= -1 && Character <= 255);
  if (Character == -1)
    endInput(Stream);
  return Character;
}

int MODEL(getchar)(void) { return nextCharacter(0); }

int MODEL(getc)(void *Stream) { return nextCharacter(Stream); }

int MODEL(fgetc)(void *Stream) { return nextCharacter(Stream); }

char *MODEL(fgets)(char *Line, int Size, void *Stream) {
  int Length = 0;
  while (Length < Size - 1) {
    int Character = __hornbeam_input_fgets();
    __hornbeam_assume(Character >= -1 && Character <= 255);
    if (Character == -1) {
      endInput(Stream);
      break;
    }
    Line[Length++] = (char)Character;
    if (Character == '\n')
      break;
  }
  if (Length == 0 && Size != 1)
    return 0;
  Line[Length] = 0;
  return Line;
}

long MODEL(read)(int Descriptor, void *Buffer, size_t Size) {
  long Count = __hornbeam_input_read();
  (void)Descriptor;
  __hornbeam_assume(Count == -1 || (Count >= 0 && (size_t)Count <= Size));
  for (long I = 0; I < Count; ++I)
    ((char *)Buffer)[I] = __hornbeam_input_read_byte();
  return Count;
}

/* It may read a part of one more item. */
size_t MODEL(fread)(void *Buffer, size_t Size, size_t Count, void *Stream) {
  long Bytes = __hornbeam_input_fread();
  __hornbeam_assume(Bytes >= 0 && (size_t)Bytes <= Size * Count);
  for (long I = 0; I < Bytes; ++I)
    ((char *)Buffer)[I] = __hornbeam_input_fread_byte();
  if ((size_t)Bytes < Size * Count)
    endInput(Stream);
  return Size == 0 ? 0 : (size_t)Bytes / Size;
}

size_t MODEL(fwrite)(const void *Buffer, size_t Size, size_t Count,
                     void *Stream) {
  long Items = __hornbeam_input_fwrite();
  (void)Buffer;
  __hornbeam_assume(Items >= 0 && (size_t)Items <= (Size == 0 ? 0 : Count));
  if ((size_t)Items < Count && Size != 0) {
    OutputHasFailed = 1;
    FailedOutput = Stream;
  }
  return (size_t)Items;
}

long MODEL(time)(long *Copy) {
  long Now = __hornbeam_input_time();
  __hornbeam_assume(Now >= -1);
  if (Copy)
    *Copy = Now;
  return Now;
}

char **MODEL(__hornbeam_argv)(int Count) {
  char **Vector = malloc(((size_t)Count + 1) * sizeof(char *));
  __hornbeam_assume(Vector != 0 && (size_t)Count < (size_t)-1 / 16);
  for (int I = 0; I < Count; ++I) {
    int Length = __hornbeam_input_argv_length();
    __hornbeam_assume(Length >= 0);
    char *Argument = malloc((size_t)Length + 1);
    __hornbeam_assume(Argument != 0);
    for (int K = 0; K < Length; ++K) {
      char Character = __hornbeam_input_argv_char();
      __hornbeam_assume(Character != 0);
      Argument[K] = Character;
    }
    Argument[Length] = 0;
    Vector[I] = Argument;
  }
  Vector[Count] = 0;
  return Vector;
}
