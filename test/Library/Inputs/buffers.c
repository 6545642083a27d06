/* The models forget every byte of a buffer that the host may write, and no
   buffer that the host has let go. */

#include "compare.h"

/* Unmodelled bytes are question marks. */
void __wrap___hornbeam_scramble(void *Start, size_t Size) {
  memset(Start, '?', Size);
}

static char HostBuffers[2][BUFSIZ + 8], ModelBuffers[2][BUFSIZ + 8];
static int Covered;

static void useBuffers(void) {
  FILE *Host = tmpfile(), *Model = (SUPPLY(0), M(tmpfile));
  for (int I = 0; I < 6; ++I) {
    int Which = below(2), Lends = below(3), Mode = below(4), Way = below(4);
    size_t Size = 1 + below(300);
    char *HostBuffer = Lends ? HostBuffers[Which] : 0;
    char *Buffer = Lends ? ModelBuffers[Which] : 0;
    if (Way == 0)
      CHECK(M(setvbuf, Model, Buffer, Mode, Size) ==
            setvbuf(Host, HostBuffer, Mode, Size));
    else if (Way == 1)
      M(setbuf, Model, Buffer), setbuf(Host, HostBuffer);
    else if (Way == 2)
      M(setbuffer, Model, Buffer, Size), setbuffer(Host, HostBuffer, Size);
    else
      M(setlinebuf, Model), setlinebuf(Host);

    memset(HostBuffers, 0, sizeof HostBuffers);
    memset(ModelBuffers, 0, sizeof ModelBuffers);
    M(fputc, 'a', Model);
    /* One at a time, so that all of the buffer is filled. */
    for (int Count = 0; Count < 2 * BUFSIZ + 2; ++Count)
      fputc('a', Host);
    fflush(Host);
    for (Which = 0; Which < 2; ++Which) {
      size_t Written = strlen(HostBuffers[Which]);
      CHECK(strlen(ModelBuffers[Which]) >= Written);
      CHECK(!ModelBuffers[Which][0] ==
            (HostBuffers[Which] != Host->_IO_buf_base));
      Covered += Written != 0;
    }
  }
  CHECK(M(fclose, Model) == fclose(Host) && Unknowns == 0);
}

int main(void) {
  for (int I = 0; I < 30; ++I)
    useBuffers();
  CHECK(Covered > 50);
}
