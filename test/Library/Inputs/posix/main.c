/* Usage: posix SEQUENCES
   Compares random sequences of cases, each in a process and a folder of its
   own. Prints the name of each function that has succeeded in one. */

#include "search.h"
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SequenceLength = 40, MostCases = 256 };

static struct Case Cases[MostCases];
static unsigned CaseCount;

void addCase(struct Case New) {
  if (CaseCount == MostCases)
    abort();
  Cases[CaseCount++] = New;
}

/* The sequences share it. */
static struct {
  const char *Names[MostCases];
  unsigned NameCount, Compared[2];
} *Tally;

void noteSuccess(const char *Name) {
  for (unsigned I = 0; I < Tally->NameCount; ++I)
    if (!strcmp(Tally->Names[I], Name))
      return;
  Tally->Names[Tally->NameCount++] = Name;
}

/* The interpreter takes any other for an inherited one, which it is not here. */
static char MayBeDrawn[8];

static void noteOpenDescriptors(void) {
  for (unsigned Each = 0; Each < sizeof MayBeDrawn; ++Each)
    MayBeDrawn[Each] |= fcntl(Each, F_GETFD) >= 0;
}

int descriptor(void) {
  if (below(12) == 0)
    return ONE_OF(-1, -1, -1, 70);
  for (;;) {
    int Drawn = ONE_OF(0, 1, 2, 3, 3, 3, 4, 4, 5, 6, 7);
    if (MayBeDrawn[Drawn])
      return Drawn;
  }
}

/* None leads out of the folder. */
const char *path(void) {
  return below(8) ? ONE_OF("file", "folder", "link", "new", "other")
                  : ONE_OF("", ".", "./file", "folder/", "folder/new", "a/b");
}

static void require(int Succeeded, const char *What) {
  if (Succeeded)
    return;
  dprintf(ReportDescriptor, "cannot %s: %m\n", What);
  _exit(1);
}

static void moveDescriptor(int From, int To) {
  require(dup2(From, To) == To && (From == To || !close(From)), "open a file");
}

/* Standard input and output are files, and standard error is a terminal. */
static void makeWorld(unsigned Number) {
  char Folder[32];
  sprintf(Folder, "world%u", Number);
  umask(022);
  require(!mkdir(Folder, 0700) && !chdir(Folder) && !mkdir("folder", 0700) &&
              !symlink("file", "link"),
          "make a folder");
  moveDescriptor(open("file", O_RDWR | O_CREAT, 0600), 0);
  require(pwrite(0, "some text in a file", 19, 0) == 19, "write a file");
  moveDescriptor(open("output", O_WRONLY | O_CREAT, 0600), 1);
  moveDescriptor(posix_openpt(O_RDWR | O_NOCTTY), TerminalDescriptor);
  require(!unlockpt(TerminalDescriptor), "make a terminal");
  moveDescriptor(open(ptsname(TerminalDescriptor), O_RDWR | O_NOCTTY), 2);
  for (int Inherited = 3; Inherited < ReportDescriptor; ++Inherited)
    close(Inherited);

  sigset_t None;
  sigemptyset(&None);
  sigprocmask(SIG_SETMASK, &None, 0);
  for (int Signal = 1; Signal < NSIG; ++Signal)
    sigaction(Signal, &(struct sigaction){.sa_handler = SIG_DFL}, 0);
  signal(SIGPIPE, SIG_IGN);
}

static int runSequence(unsigned Number) {
  makeWorld(Number);
  unsigned State = Number;
  IsConcrete = Number % 4 != 0;
  const char *Group = Cases[rand_r(&State) % CaseCount].Group;
  for (int Step = 0; Step < SequenceLength;) {
    const struct Case *Case = &Cases[rand_r(&State) % CaseCount];
    if (strcmp(Case->Group, Group))
      continue;
    noteOpenDescriptors();
    enum Outcome Outcome = compare(Case, rand_r(&State));
    if (Outcome == NotAllowed)
      dprintf(ReportDescriptor, "in case %s, step %d, for %s\n", Case->Name,
              Step, IsConcrete ? "the interpreter" : "the Horn clauses");
    if (Outcome != Allowed)
      return Outcome == NotAllowed;
    ++Tally->Compared[IsConcrete];
    ++Step;
  }
  return 0;
}

int main(int Count, char **Arguments) {
  dup2(2, ReportDescriptor);
  Tally = mmap(0, sizeof *Tally, PROT_READ | PROT_WRITE,
               MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  require(Count == 2 && Tally != MAP_FAILED, "start");
  int Failures = 0;
  for (int Number = 0; Number < atoi(Arguments[1]); ++Number) {
    int Child = fork(), Status = 0;
    if (Child == 0)
      _exit(runSequence(Number));
    require(Child > 0 && waitpid(Child, &Status, 0) == Child, "run a sequence");
    if (Status != 0) {
      fprintf(stderr, "sequence %d ends with status %#x\n", Number, Status);
      ++Failures;
    }
  }
  for (unsigned I = 0; I < Tally->NameCount; ++I)
    puts(Tally->Names[I]);
  fprintf(stderr, "%u cases for the Horn clauses, %u for the interpreter\n",
          Tally->Compared[0], Tally->Compared[1]);
  return Failures != 0;
}
