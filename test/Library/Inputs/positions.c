/* Streams on files are opened, moved, used and closed in any order. Whether a
   call fails is an input of the models, and so is what it reads. */

#include "compare.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static FILE *Host, *Model;
static int *Compared;

/* Whether the flags for the end and for errors are not unmodelled. */
static int KnowsFlags;

/* A guess of 0 is excluded once a model has lost track, and the round ends. */
static void compare(long long HostResult, long long ModelResult, int Line) {
  if (IsExcluded)
    _exit(0);
  static char Text[20];
  sprintf(Text, "line %d", Line);
  Case = Text;
  CHECK(HostResult == ModelResult);
  ++*Compared;
}

/* The host's result is both the input and the guess. */
#define AGREE(HostCall, ModelCall)                                             \
  do {                                                                         \
    long long Result = (HostCall);                                             \
    SUPPLY(Result);                                                            \
    compare(Result, GUESSING(Result, ModelCall), __LINE__);                    \
  } while (0)
#define ON_BOTH(Name, ...)                                                     \
  AGREE(Name(Host, ##__VA_ARGS__), M(Name, Model, ##__VA_ARGS__))
#define OPEN(Name, ...)                                                        \
  AGREE(!(Host = Name(__VA_ARGS__)), !(Model = M(Name, __VA_ARGS__)))
#define REOPEN(Name)                                                           \
  AGREE(!(Host = Name(Path, Mode, Host)), !(Model = M(Name, Path, Mode, Model)))

static const char *Paths[] = {"full", "full", "empty", "missing", "no/such"};
static const char *Modes[] = {"r",  "r",  "rb", "r+", "w",
                              "w+", "wx", "a",  "a+", "z"};

static void openStream(void) {
  const char *Path = PICK(Paths), *Mode = PICK(Modes);
  int Way = below(8), Descriptor = -1;
  KnowsFlags = 1;
  if (Way < 3) {
    OPEN(fopen, Path, Mode);
  } else if (Way < 5) {
    OPEN(fopen64, Path, Mode);
  } else if (Way == 5) {
    OPEN(tmpfile);
  } else if (Way == 6) {
    OPEN(tmpfile64);
  } else {
    int Flags = below(2) ? O_RDONLY : O_RDWR;
    AGREE((Descriptor = open(Path, Flags)) < 0, M(open, Path, Flags) < 0);
    OPEN(fdopen, Descriptor, Mode);
  }
}

static void moveStream(void) {
  int Offset = (int)below(12) - 3, Whence = below(4);
  fpos_t Position;
  fpos64_t WidePosition;
  switch (below(6)) {
  case 0:
    ON_BOTH(fseek, Offset, Whence);
    ON_BOTH(ftell);
    break;
  case 1:
    ON_BOTH(fseeko, Offset, Whence);
    ON_BOTH(ftello);
    break;
  case 2:
    ON_BOTH(fseeko64, Offset, Whence);
    ON_BOTH(ftello64);
    break;
  case 3:
    AGREE(fgetpos(Host, &Position), M(fgetpos, Model, &(fpos_t){0}));
    ON_BOTH(fsetpos, &Position);
    break;
  case 4:
    AGREE(fgetpos64(Host, &WidePosition), M(fgetpos64, Model, &(fpos64_t){0}));
    ON_BOTH(fsetpos64, &WidePosition);
    break;
  default:
    rewind(Host), M(rewind, Model);
    KnowsFlags = 1;
  }
}

/* C asks for a move between reading and writing. */
static void transfer(void) {
  int Character = below(256);
  UnmodelledValues = 0;
  if (below(4) == 0) {
    ON_BOTH(fseek, 0, SEEK_CUR);
    AGREE(fputc(Character, Host), M(fputc, Character, Model));
    ON_BOTH(fflush);
  } else if (below(4) == 0) {
    ON_BOTH(fgetc);
    AGREE(ungetc(Character, Host), M(ungetc, Character, Model));
    ON_BOTH(fgetc);
  } else {
    for (int I = below(6); I > 0; --I)
      ON_BOTH(fgetc);
  }
  KnowsFlags &= UnmodelledValues == 0;
}

static void step(void) {
  const char *Path = PICK(Paths), *Other = PICK(Paths), *Mode = PICK(Modes);
  switch (Host ? below(12) : 0) {
  case 0:
    if (Host)
      ON_BOTH(fclose);
    return openStream();
  case 1:
    if (below(2))
      REOPEN(freopen);
    else
      REOPEN(freopen64);
    KnowsFlags = 1;
    return;
  case 2:
    if (below(2))
      AGREE(remove(Path), M(remove, Path));
    else
      AGREE(rename(Path, Other), M(rename, Path, Other));
    return;
  case 3:
    flockfile(Host), M(flockfile, Model);
    ON_BOTH(fileno_unlocked);
    funlockfile(Host), M(funlockfile, Model);
    ON_BOTH(fileno);
    return;
  case 4:
  case 5:
  case 6:
    return moveStream();
  default:
    return transfer();
  }
}

static void useFiles(void) {
  close_range(3, -1, 0);
  remove("missing");
  fclose(fopen("empty", "w"));
  FILE *Full = fopen("full", "w");
  fputs("abc", Full);
  fclose(Full);
  for (int I = 0; I < 16; ++I) {
    step();
    if (Host && KnowsFlags) {
      ON_BOTH(feof);
      ON_BOTH(ferror);
    }
  }
}

static void useCommand(void) {
  static const char *Directions[] = {"r", "w", "a", "z"};
  const char *Mode = PICK(Directions);
  char Command[16];
  sprintf(Command, "exit %d", below(3));
  OPEN(popen, Command, Mode);
  if (!Host)
    return;
  ON_BOTH(fseek, 0, SEEK_SET);
  ON_BOTH(pclose);
}

static void nameFiles(void) {
  char HostName[L_tmpnam] = "", Name[L_tmpnam];
  memset(Name, '?', sizeof Name);
  CHECK(tmpnam(HostName) == HostName && M(tmpnam, Name) == Name);
  size_t Length = strlen(HostName);
  CHECK(Name[Length] == 0 && Name[Length + 1] == '?');
  CHECK((M(tmpnam, 0) == M(tmpnam, 0)) == (tmpnam(0) == tmpnam(0)));
}

int main(void) {
  nameFiles();
  Compared = mmap(0, sizeof *Compared, PROT_READ | PROT_WRITE,
                  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  /* The models remember every file, so each round has a process of its own. */
  for (int Round = 0; Round < 400; ++Round) {
    if (fork() == 0) {
      Round % 20 ? useFiles() : useCommand();
      _exit(0);
    }
    int Status;
    CHECK(wait(&Status) > 0 && Status == 0);
    for (int Skipped = 0; Skipped < 256; ++Skipped)
      randomBits();
  }
  CHECK(*Compared > 10000);
}
