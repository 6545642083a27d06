/* stdio.h: reading from streams. */

/* BEGIN REPLAYED TOGETHER */
int __hornbeam_input_getc(void);
int __hornbeam_input_fgets(void);
long __hornbeam_input_fread(void);
char __hornbeam_input_fread_byte(void);
int __hornbeam_unmodelled_data_seen_before(void);

/* A flag may have any value in a proof. */
int MODEL(feof)(void *Stream) {
  requireStream(Stream);
  return __hornbeam_typically(fileOf(Stream)->HasEnded);
}
int MODEL(ferror)(void *Stream) {
  requireStream(Stream);
  return __hornbeam_typically(fileOf(Stream)->HasFailed);
}
void MODEL(clearerr)(void *Stream) {
  requireStream(Stream);
  struct OpenFile *File = fileOf(Stream);
  File->HasEnded = File->HasFailed = 0;
}
int MODEL(feof_unlocked)(void *Stream) { return feof(Stream); }
int MODEL(ferror_unlocked)(void *Stream) { return ferror(Stream); }
void MODEL(clearerr_unlocked)(void *Stream) { clearerr(Stream); }

/* In a violation, input stops at the end of the file and never at an error, so
   no data comes afterwards. */
static void noteInput(void *Stream, int HasData, int IsShort) {
  struct OpenFile *File = fileOf(Stream);
  __hornbeam_assume(__hornbeam_typically(File->HasEnded) <= !HasData);
  File->HasEnded = IsShort;
  if (__hornbeam_is_concrete())
    loseTrackIf(File->IsRandom && IsShort);
}

#define USES_SCANF                                                             \
  __hornbeam_uses("scanf fscanf __isoc99_scanf __isoc99_fscanf "               \
                  "__isoc23_scanf __isoc23_fscanf")

/* A violation takes only characters that are sure to agree with the last scanf.
 */
static void meetLookahead(void *Stream, int Character) {
  if (!USES_SCANF)
    return;
  struct OpenFile *File = fileOf(Stream);
  int IsSeparator = (Character >= 0) & (Character < '0');
  __hornbeam_assume(__hornbeam_typically(
      (File->Next == AnyCharacter) | ((File->Next == Separator) & IsSeparator) |
      ((File->Next == Mismatch) & (Character == '~')) |
      ((File->Next == NoSpace) & (Character > ' '))));
  File->Next = AnyCharacter;
}

static int hasPeeked(void *Stream) {
  if (__hornbeam_is_concrete())
    return fileOf(Stream)->HasPeeked;
  return 0;
}

static int staleCharacter(void *Stream) {
  struct OpenFile *File = fileOf(Stream);
  File->HasEnded = __hornbeam_unmodelled_data_seen_before();
  File->HasFailed = __hornbeam_unmodelled_data_seen_before();
  guessCall();
  return __hornbeam_unmodelled_data_seen_before();
}

/* Fresh is the next character unless the stream knows better. */
static int takeCharacter(void *Stream, int Fresh) {
  __hornbeam_assume(Fresh >= -1);
  __hornbeam_assume(Fresh <= 255);
  if (dropPushback(Stream))
    return (unsigned char)__hornbeam_pushed_character;
  if (hasStaleData(Stream))
    return staleCharacter(Stream);
  if (hasPeeked(Stream)) {
    fileOf(Stream)->HasPeeked = 0;
    return __hornbeam_typically(fileOf(Stream)->Peeked);
  }
  if (memoryOf(Stream)) {
    int Character = readMemoryFile(memoryOf(Stream));
    fileOf(Stream)->HasEnded = Character == -1;
    return Character;
  }
  meetLookahead(Stream, Fresh);
  noteInput(Stream, Fresh != -1, Fresh == -1);
  return Fresh;
}

static int nextCharacter(void *Stream) {
  useStream(Stream);
  return takeCharacter(Stream, __hornbeam_input_getc());
}

int MODEL(getchar)(void) { return nextCharacter(stdin); }
int MODEL(getc)(void *Stream) { return nextCharacter(Stream); }
int MODEL(fgetc)(void *Stream) { return nextCharacter(Stream); }
int MODEL(getchar_unlocked)(void) { return nextCharacter(stdin); }
int MODEL(getc_unlocked)(void *Stream) { return nextCharacter(Stream); }
int MODEL(fgetc_unlocked)(void *Stream) { return nextCharacter(Stream); }

int MODEL(ungetc)(int Character, void *Stream) {
  useStream(Stream);
  if (Character == -1)
    return -1;
  fileOf(Stream)->HasEnded = 0;
  if (HasPushback) {
    /* Only one character is sure to fit. A proof forgets both. */
    loseTrackIf(1);
    HasPushback = 0;
    return __hornbeam_typically(0) ? -1 : (unsigned char)Character;
  }
  HasPushback = 1;
  __hornbeam_pushed_stream = Stream;
  return __hornbeam_pushed_character = (unsigned char)Character;
}

char *MODEL(fgets)(char *Line, int Size, void *Stream) {
  useStream(Stream);
  if (Size <= 0)
    return 0;
  int Length = 0;
  while (Length < Size - 1) {
    int Character = takeCharacter(Stream, __hornbeam_input_fgets());
    if (Character == -1) {
      if (Length == 0)
        return 0;
      break;
    }
    Line[Length++] = (char)Character;
    if (Character == '\n')
      break;
  }
  /* An error leaves what came before it, with no terminator. */
  if (__hornbeam_typically(0)) {
    Line[Length] = (char)__hornbeam_unmodelled_file_state();
    return 0;
  }
  Line[Length] = 0;
  return Line;
}
char *MODEL(fgets_unlocked)(char *Line, int Size, void *Stream) {
  return fgets(Line, Size, Stream);
}

/* Returns the number of bytes. */
static size_t readBlock(char *Buffer, size_t Wanted, void *Stream) {
  size_t Done = 0;
  if (dropPushback(Stream))
    Buffer[Done++] = (char)__hornbeam_pushed_character;
  if (Done < Wanted && hasPeeked(Stream) && !hasStaleData(Stream))
    Buffer[Done++] = (char)takeCharacter(Stream, 0);
  if (Done == Wanted)
    return Done;
  if (hasStaleData(Stream) || memoryOf(Stream)) {
    for (int Next = 0;
         Done < Wanted && (Next = takeCharacter(Stream, 0)) != -1;)
      Buffer[Done++] = (char)Next;
    return Done;
  }
  long Bytes = __hornbeam_input_fread();
  __hornbeam_assume(Bytes >= 0);
  __hornbeam_assume((size_t)Bytes <= Wanted - Done);
  noteInput(Stream, Bytes != 0, (size_t)Bytes < Wanted - Done);
  for (long I = 0; I < Bytes; ++I) {
    char Byte = __hornbeam_input_fread_byte();
    meetLookahead(Stream, Byte);
    Buffer[Done + I] = Byte;
  }
  meetLookahead(Stream, -1);
  return Done + Bytes;
}

/* It may read a part of one more item. The product wraps in glibc too. */
size_t MODEL(fread)(void *Buffer, size_t Size, size_t Count, void *Stream) {
  useStream(Stream);
  size_t Wanted = Size * Count;
  if (Wanted == 0)
    return 0;
  size_t Bytes = readBlock(Buffer, Wanted, Stream);
  return Bytes == Wanted ? Count : Bytes / Size;
}
size_t MODEL(fread_unlocked)(void *Buffer, size_t Size, size_t Count,
                             void *Stream) {
  return fread(Buffer, Size, Count, Stream);
}

/* The block grows as glibc's does in a violation. */
static int growLine(char **Line, size_t *Size, size_t Needed, size_t Usual) {
  int Spare = __hornbeam_typically(Usual - Needed);
  __hornbeam_assume(Spare >= 0);
  char *Larger = realloc(*Line, Needed + Spare);
  if (!Larger)
    return failCall();
  *Line = Larger;
  *Size = Needed + Spare;
  return 0;
}

long MODEL(getdelim)(char **Line, size_t *Size, int Delimiter, void *Stream) {
  useStream(Stream);
  if (!Line || !Size || __hornbeam_typically(0))
    return failCall();
  if (__hornbeam_is_concrete())
    loseTrackIf(fileOf(Stream)->HasFailed || (*Line && *Size == 0));
  if ((!*Line || *Size == 0) && growLine(Line, Size, 1, 120))
    return -1;
  long Length = 0;
  for (int Next = 0;
       (Next = takeCharacter(Stream, __hornbeam_input_fgets())) != -1;) {
    size_t Needed = (size_t)Length + 2;
    if (Needed > *Size) {
      /* glibc looks ahead, so how much it takes is its own choice. */
      if (growLine(Line, Size, Needed, Needed > 2 * *Size ? Needed : 2 * *Size))
        return -1;
    }
    (*Line)[Length++] = (char)Next;
    if (Next == (unsigned char)Delimiter)
      break;
  }
  if (Length == 0 || __hornbeam_typically(0))
    return -1;
  (*Line)[Length] = 0;
  return Length;
}
long MODEL(__getdelim)(char **Line, size_t *Size, int Delimiter, void *Stream) {
  return getdelim(Line, Size, Delimiter, Stream);
}
long MODEL(getline)(char **Line, size_t *Size, void *Stream) {
  return getdelim(Line, Size, '\n', Stream);
}

/* Lower/Formats.cpp calls these for a scanf of numbers and characters, whose
   results are inputs. The first comes before the conversions, with the result.
 */
void MODEL(__hornbeam_start_scan)(void *Stream, int Count, int SkipsSpace) {
  useStream(Stream);
  int HadPushback = dropPushback(Stream);
  struct OpenFile *File = fileOf(Stream);
  if (__hornbeam_is_concrete())
    loseTrackIf(HadPushback || File->HasPeeked || File->IsStale ||
                File->Memory || (File->Next > Separator && Count == -1) ||
                (File->Next == Mismatch && SkipsSpace && Count != 0) ||
                (File->Next == Separator && !SkipsSpace && Count <= 0));
  noteInput(Stream, Count != -1, Count == -1);
  if (SkipsSpace)
    File->Next = AnyCharacter;
}

void MODEL(__hornbeam_scan_character)(void *Stream, int Character) {
  meetLookahead(Stream, Character);
}

void MODEL(__hornbeam_end_scan)(void *Stream) {
  fileOf(Stream)->HasEnded = 1;
  fileOf(Stream)->Next = AnyCharacter;
}

void MODEL(__hornbeam_look_ahead)(void *Stream, int Next) {
  fileOf(Stream)->Next = Next;
}
/* END REPLAYED */
