/* Cases that use the names of files. */

#include "search.h"
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

static int openFlags(void) {
  return ONE_OF(O_RDONLY, O_WRONLY, O_RDWR) |
         ONE_OF(0, 0, O_CREAT, O_CREAT | O_EXCL, O_TRUNC, O_APPEND, O_CLOEXEC,
                O_DIRECTORY, O_NOFOLLOW);
}

/* The owner can always remove what is left. */
static int mode(void) { return 0700 | below(0100); }

ROW(open, path(), openFlags(), mode())
ROW(open64, path(), openFlags(), mode())
ROW(creat, path(), mode())
ROW(creat64, path(), mode())
ROW(close, descriptor())
ROW(access, path(), below(10))
ROW(stat, path(), NEW(struct stat))
ROW(stat64, path(), NEW(struct stat64))
ROW(lstat, path(), NEW(struct stat))
ROW(lstat64, path(), NEW(struct stat64))
ROW(chmod, path(), mode())
ROW(chown, path(), -1, -1)
ROW(lchown, path(), -1, -1)
ROW(utime, path(), below(2) ? GIVEN(struct utimbuf, 1, 2) : 0)
ROW(umask, below(0100))
ROW(mkdir, path(), mode())
/* To open one would block, so it has a name that no other case draws. */
ROW(mkfifo, ONE_OF("fifo", "a/fifo"), mode())
ROW(truncate, path(), ONE_OF(-1, 0, 5))
ROW(truncate64, path(), ONE_OF(-1, 0, 5))
ROW(link, path(), path())
ROW(symlink, path(), path())
ROW(readlink, path(), buffer(8), below(9))
ROW(unlink, path())
ROW(rmdir, path())
ROW(chdir, path())

static int directory(void) { return below(4) ? AT_FDCWD : descriptor(); }

ROW(openat, directory(), path(), openFlags(), mode())
ROW(openat64, directory(), path(), openFlags(), mode())
ROW(fstatat, directory(), path(), NEW(struct stat),
    ONE_OF(0, AT_SYMLINK_NOFOLLOW, AT_EMPTY_PATH, 1))
ROW(fstatat64, directory(), path(), NEW(struct stat64), ONE_OF(0, 1))
ROW(faccessat, directory(), path(), below(10), ONE_OF(0, AT_EACCESS, 1))
ROW(mkdirat, directory(), path(), mode())
ROW(unlinkat, directory(), path(), ONE_OF(0, AT_REMOVEDIR, 1))
ROW(renameat, directory(), path(), directory(), path())
ROW(readlinkat, directory(), path(), buffer(8), below(9))

/* A path that is in Buffer, or else in a block that the caller must free. */
static void seePath(char *Path, char *Buffer) {
  if (!Path)
    return;
  see(Path == Buffer);
  seeText(Path);
  if (!Buffer && !IsModel)
    free(Path);
}

CASE(getcwd) {
  size_t Size = ONE_OF(0, 1, 2, PATH_MAX);
  char *Buffer = below(2) ? buffer(Size) : 0;
  seePath(CALL_FOR_POINTER(getcwd, Buffer, Size), Buffer);
}

CASE(realpath) {
  char *Buffer = below(2) ? buffer(PATH_MAX) : 0;
  seePath(CALL_FOR_POINTER(realpath, below(16) ? path() : 0, Buffer), Buffer);
  allowAtypical();
}

CASE(temporary) {
  const char *Text =
      ONE_OF("XXXXXX", "tXXXXXXX", "a/XXXXXX", "XXXXX", "XXXXXXt");
  size_t Length = strlen(Text);
  char *Template = copyOf(Text, Length + 1);
  if (below(2))
    see(CALL_FOR_POINTER(mkdtemp, Template) == Template);
  else
    below(2) ? CALL(mkstemp, Template) : CALL(mkstemp64, Template);
  if (Length >= 6)
    suggestBytes(Template + Length - 6, 6);
  allowAtypical();
}

#define SEE_ENTRY(Type, Call)                                                  \
  ({                                                                           \
    Type *Entry = Call;                                                        \
    if (Entry) {                                                               \
      seeBytes(Entry, offsetof(Type, d_name));                                 \
      seeText(Entry->d_name);                                                  \
    }                                                                          \
  })

CASE(listing) {
  DIR *Folder = CALL_FOR_POINTER(opendir, path());
  if (!Folder)
    return;
  for (int Left = below(9); Left > 0; --Left)
    if (below(2))
      SEE_ENTRY(struct dirent, CALL_FOR_POINTER(readdir, Folder));
    else
      SEE_ENTRY(struct dirent64, CALL_FOR_POINTER(readdir64, Folder));
  CALL(closedir, Folder);
}
