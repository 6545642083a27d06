/* Cases that make descriptors, and move bytes through them. */

#include "search.h"
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

static int direction(void) { return ONE_OF(O_RDONLY, O_WRONLY, O_RDWR); }
static int offset(void) { return ONE_OF(-1, 0, 0, 3, 40); }
static size_t size(void) { return ONE_OF(0, 1, 4, 9, 30); }

static int wouldBlock(int Descriptor) {
  return Descriptor >= 0 &&
         ON_HOST(poll(&(struct pollfd){Descriptor, POLLIN}, 1, 0) == 0);
}

ROW(open, ONE_OF("file", "new"), direction() | ONE_OF(0, O_CREAT), 0600)
ROW(pipe, NEW(int[2]))
ROW(pipe2, NEW(int[2]), ONE_OF(0, O_CLOEXEC, O_NONBLOCK, 1))
ROW(close, descriptor())
ROW(dup, descriptor())
ROW(dup2, descriptor(), ONE_OF(descriptor(), 5))
ROW(dup3, descriptor(), ONE_OF(descriptor(), 5), ONE_OF(0, O_CLOEXEC, 1))
ROW(flock, descriptor(), ONE_OF(0, LOCK_SH, LOCK_EX, LOCK_UN) | LOCK_NB)
ROW(lseek, descriptor(), offset(), below(4))
ROW(lseek64, descriptor(), offset(), below(4))
ROW(ftruncate, descriptor(), offset())
ROW(ftruncate64, descriptor(), offset())
ROW(fsync, descriptor())
ROW(fdatasync, descriptor())
ROW(fstat, descriptor(), NEW(struct stat))
ROW(fstat64, descriptor(), NEW(struct stat64))
ROW(fchmod, descriptor(), 0600)
ROW(fchown, descriptor(), -1, -1)
ROW(fcntl, descriptor(), ONE_OF(F_GETFD, F_SETFD, F_GETFL, F_SETFL), 0L)
ROW(fcntl64, descriptor(), ONE_OF(F_GETFD, F_GETFL), 0L)
ROW(ioctl, descriptor(), FIONREAD, NEW(int))
ROW(pread, descriptor(), buffer(30), size(), offset())
ROW(pread64, descriptor(), buffer(30), size(), offset())
ROW(pwrite, descriptor(), buffer(30), size(), offset())
ROW(pwrite64, descriptor(), buffer(30), size(), offset())
ROW(write, descriptor(), buffer(30), size())

static void readFrom(int Descriptor) {
  size_t Size = size();
  char *Bytes = buffer(Size);
  if (!wouldBlock(Descriptor))
    suggestBytes(Bytes, CALL(read, Descriptor, Bytes, Size));
}
CASE(read) { readFrom(descriptor()); }

CASE(throughPipe) {
  int *Ends = NEW(int[2]);
  if (CALL(pipe, Ends))
    return;
  for (int Step = 0; Step < 6; ++Step)
    if (below(2))
      CALL(write, Ends[1], buffer(30), size());
    else
      readFrom(Ends[0]);
  CALL(close, Ends[1]);
  readFrom(Ends[0]);
  CALL(close, Ends[0]);
}

static struct iovec *segments(void) {
  return GIVEN(struct iovec[2], {buffer(4), 4}, {buffer(3), 3});
}
ROW(writev, descriptor(), segments(), (int)below(4) - 1)

CASE(readv) {
  int Descriptor = descriptor();
  if (!wouldBlock(Descriptor))
    CALL(readv, Descriptor, segments(), (int)below(4) - 1);
}

CASE(poll) {
  struct pollfd *All =
      GIVEN(struct pollfd[2], {descriptor(), POLLIN}, {descriptor(), POLLOUT});
  CALL(poll, All, below(3), 0);
  see(All[0].revents);
  see(All[1].revents);
}

static fd_set *descriptorSet(void) {
  fd_set *Set = GIVEN(fd_set, {0});
  FD_SET(below(6), Set);
  return below(3) ? Set : 0;
}
ROW(select, ONE_OF(-1, 0, 6), descriptorSet(), descriptorSet(), descriptorSet(),
    GIVEN(struct timeval, 0, ONE_OF(-1, 0, 1)))
