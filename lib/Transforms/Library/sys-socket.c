/* sys/socket.h. A violation has only TCP over IPv4, with the calls in their
   usual order, and a peer outside the program. */

/* BEGIN REPLAYED TOGETHER */
long read(int Descriptor, void *Buffer, size_t Size);
long write(int Descriptor, const void *Buffer, size_t Size);
static long readStale(void *Buffer, size_t Size);
static long unmodelledCount(size_t Size);
static void leaveTransfersUnfollowed(int Descriptor);

enum { InternetFamily = 2, InternetAddressSize = 16, LargestAddressSize = 128 };
enum { LocalFamily = 1, StreamSocket = 1, SocketLevel = 1, TcpProtocol = 6 };
enum { MessageTruncated = 0x20, MessageNoSignal = 0x4000 };

static int HasListened, HasConnected;

static int newSocket(int Stage) {
  int Descriptor = newDescriptor(Stage != Connected, Stage != Connected);
  fileAt(Descriptor)->Socket = Stage;
  fileAt(Descriptor)->CannotSeek = 1;
  return Descriptor;
}

int MODEL(socket)(int Family, int Type, int Protocol) {
  if (tryCall())
    return -1;
  loseTrackIf(Family != InternetFamily || Type != StreamSocket ||
              (Protocol != 0 && Protocol != TcpProtocol));
  return newSocket(NewSocket);
}

int MODEL(socketpair)(int Family, int Type, int Protocol, int *Ends) {
  if (tryCall()) {
    /* Linux writes the numbers before it makes the sockets. */
    forgetBytes(Ends, 2 * sizeof *Ends);
    return -1;
  }
  loseTrackIf(Family != LocalFamily || Protocol != 0 ||
              (Type & ~(OpenNonBlocking | OpenCloseOnExec)) != StreamSocket);
  int First = newDescriptor(1, 1), Second = newDescriptor(1, 1);
  leaveTransfersUnfollowed(First);
  leaveTransfersUnfollowed(Second);
  Ends[0] = First;
  Ends[1] = Second;
  return 0;
}

/* Takes a socket from a stage between First and Last to the stage Next. */
static int advanceSocket(int Descriptor, unsigned First, unsigned Last,
                         unsigned Next) {
  if (tryOnDescriptor(Descriptor))
    return -1;
  if (__hornbeam_is_concrete()) {
    struct OpenFile *File = fileAt(Descriptor);
    HasListened |= Next == Listening;
    HasConnected |= Next == Connected;
    loseTrackIf(File->Socket < First || File->Socket > Last ||
                (HasListened && HasConnected));
    File->Socket = Next;
    File->IsStale = File->RefusesOutput = Next != Connected;
  }
  return 0;
}

static int useAddress(int Descriptor, const void *Address, unsigned Size,
                      unsigned Last, unsigned Next) {
  if (Size > LargestAddressSize)
    return failCall();
  __hornbeam_require_readable(Address, Size);
  if (advanceSocket(Descriptor, NewSocket, Last, Next))
    return -1;
  if (__hornbeam_is_concrete())
    loseTrackIf(Size < InternetAddressSize ||
                *(const unsigned short *)Address != InternetFamily);
  return 0;
}

int MODEL(bind)(int Descriptor, const void *Address, unsigned Size) {
  return useAddress(Descriptor, Address, Size, NewSocket, Bound);
}
int MODEL(connect)(int Descriptor, const void *Address, unsigned Size) {
  return useAddress(Descriptor, Address, Size, Bound, Connected);
}
int MODEL(listen)(int Descriptor, int Backlog) {
  return advanceSocket(Descriptor, NewSocket, Listening, Listening);
}

static void giveAddress(void *Address, unsigned *Size) {
  if (!Address)
    return;
  unsigned Whole = __hornbeam_typically(InternetAddressSize);
  __hornbeam_assume(Whole <= LargestAddressSize);
  forgetBytes(Address, Whole < *Size ? Whole : *Size);
  *Size = Whole;
}

int MODEL(accept)(int Descriptor, void *Address, unsigned *Size) {
  if (advanceSocket(Descriptor, Listening, Listening, Listening))
    return -1;
  giveAddress(Address, Size);
  return newSocket(Connected);
}

int MODEL(accept4)(int Descriptor, void *Address, unsigned *Size, int Flags) {
  if (Flags & ~(OpenNonBlocking | OpenCloseOnExec))
    return failCall();
  return accept(Descriptor, Address, Size);
}

int MODEL(getsockname)(int Descriptor, void *Address, unsigned *Size) {
  if (guessOnDescriptor(Descriptor))
    return -1;
  giveAddress(Address, Size);
  return 0;
}
int MODEL(getpeername)(int Descriptor, void *Address, unsigned *Size) {
  return getsockname(Descriptor, Address, Size);
}

int MODEL(shutdown)(int Descriptor, int How) {
  if (__hornbeam_is_concrete())
    if (Descriptor >= 0) {
      makeStale(fileAt(Descriptor));
      fileAt(Descriptor)->RefusesOutput = 1;
    }
  return guessOnDescriptor(Descriptor);
}

/* SO_REUSEADDR, SO_KEEPALIVE, SO_REUSEPORT and TCP_NODELAY. */
static int isFlagOption(int Level, int Option) {
  return (Level == SocketLevel &&
          (Option == 2 || Option == 9 || Option == 15)) ||
         (Level == TcpProtocol && Option == 1);
}

static int tryOnSocket(int Descriptor) {
  if (tryOnDescriptor(Descriptor))
    return -1;
  if (__hornbeam_is_concrete())
    loseTrackIf(fileAt(Descriptor)->Socket == NoSocket);
  return 0;
}

/* Other options may hold pointers. */
int MODEL(setsockopt)(int Descriptor, int Level, int Option, const void *Value,
                      unsigned Size) {
  if (!isFlagOption(Level, Option) || Size != sizeof(int)) {
    __hornbeam_unknown(Value, 0);
    return guessCall();
  }
  __hornbeam_require_initialised(Value, Size);
  return tryOnSocket(Descriptor);
}

int MODEL(getsockopt)(int Descriptor, int Level, int Option, void *Value,
                      unsigned *Size) {
  /* SO_TYPE, SO_ERROR, SO_SNDBUF and SO_RCVBUF. */
  int IsNumber = Level == SocketLevel &&
                 (Option == 3 || Option == 4 || Option == 7 || Option == 8);
  if (!IsNumber && !isFlagOption(Level, Option)) {
    __hornbeam_unknown(Value, Size);
    return guessCall();
  }
  if (*Size > __INT_MAX__ ? failCall() : tryOnSocket(Descriptor))
    return -1;
  *Size = *Size < sizeof(int) ? *Size : sizeof(int);
  forgetBytes(Value, *Size);
  return 0;
}

/* An inherited descriptor may be a connected socket. */
static void requireConnection(int Descriptor, int Flags) {
  if (__hornbeam_is_concrete())
    if (Descriptor >= 0) {
      struct OpenFile *File = fileAt(Descriptor);
      loseTrackIf(Flags || File->Terminal == IsTerminal ||
                  (File->IsOwn && File->Socket != Connected));
    }
}

long MODEL(recv)(int Descriptor, void *Buffer, size_t Size, int Flags) {
  requireConnection(Descriptor, Flags);
  if (!(Flags & MessageTruncated))
    return read(Descriptor, Buffer, Size);
  readStale(Buffer, Size);
  return unmodelledCount(__LONG_MAX__);
}

long MODEL(recvfrom)(int Descriptor, void *Buffer, size_t Size, int Flags,
                     void *Address, unsigned *AddressSize) {
  long Count = recv(Descriptor, Buffer, Size, Flags);
  if (Count >= 0) {
    loseTrackIf(Address != 0);
    giveAddress(Address, AddressSize);
  }
  return Count;
}

long MODEL(send)(int Descriptor, const void *Buffer, size_t Size, int Flags) {
  __hornbeam_require_initialised(Buffer, Size);
  requireConnection(Descriptor, Flags & ~MessageNoSignal);
  return write(Descriptor, Buffer, Size);
}

long MODEL(sendto)(int Descriptor, const void *Buffer, size_t Size, int Flags,
                   const void *Address, unsigned AddressSize) {
  if (Address && AddressSize > LargestAddressSize)
    return failCall();
  if (Address)
    __hornbeam_require_readable(Address, AddressSize);
  return send(Descriptor, Buffer, Size, Flags);
}
/* END REPLAYED */
