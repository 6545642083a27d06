/* Cases of sockets. Each is bound to the loopback address alone, and is
   connected only to another that the test has made. */

#include "search.h"
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

static struct sockaddr *loopback(int Port) {
  return (struct sockaddr *)GIVEN(struct sockaddr_in, AF_INET, Port,
                                  {htonl(INADDR_LOOPBACK)});
}

/* 0 if it has none. */
static int portOf(int Socket) {
  struct sockaddr_in Address = {0};
  getsockname(Socket, (void *)&Address, &(socklen_t){sizeof Address});
  return Address.sin_family == AF_INET ? Address.sin_port : 0;
}

static int optionOf(int Socket, int Option) {
  int Value = 0;
  getsockopt(Socket, SOL_SOCKET, Option, &Value, &(socklen_t){sizeof Value});
  return Value;
}

static int listenerPort(void) {
  if (!portOf(ListenerDescriptor)) {
    struct sockaddr_in Address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    int New = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(New, (void *)&Address, sizeof Address) || listen(New, 64) ||
        dup2(New, ListenerDescriptor) < 0 || close(New))
      abort();
  }
  return portOf(ListenerDescriptor);
}

/* Gives a listening socket a client, which sends a little and leaves. */
static int visit(int Socket) {
  if (!optionOf(Socket, SO_ACCEPTCONN))
    return 0;
  struct sockaddr_in Address = {
      AF_INET, portOf(Socket), {htonl(INADDR_LOOPBACK)}};
  int Client = socket(AF_INET, SOCK_STREAM, 0);
  if (connect(Client, (void *)&Address, sizeof Address) ||
      write(Client, "hello", 5) != 5 || close(Client))
    abort();
  return 1;
}

static int wouldBlock(int Socket) {
  return Socket >= 0 &&
         ON_HOST(poll(&(struct pollfd){Socket, POLLIN}, 1, 0) == 0);
}

static socklen_t addressSize(void) { return ONE_OF(16, 16, 16, 3, 200); }
static socklen_t *room(void) { return GIVEN(socklen_t, ONE_OF(0, 4, 16, 32)); }

ROW(socket, AF_INET, ONE_OF(SOCK_STREAM, SOCK_STREAM, 99), ONE_OF(0, 6, 17))
ROW(socketpair, ONE_OF(AF_UNIX, AF_INET),
    ONE_OF(SOCK_STREAM, SOCK_STREAM | SOCK_CLOEXEC, 99), 0, NEW(int[2]))
ROW(close, descriptor())
ROW(bind, descriptor(), loopback(0), addressSize())
ROW(connect, descriptor(), loopback(ON_HOST(listenerPort())), addressSize())
ROW(shutdown, descriptor(), below(4))
ROW(setsockopt, descriptor(), SOL_SOCKET, ONE_OF(SO_REUSEADDR, SO_KEEPALIVE),
    NEW(int), sizeof(int))
ROW(getsockopt, descriptor(), SOL_SOCKET,
    ONE_OF(SO_REUSEADDR, SO_TYPE, SO_ERROR, SO_SNDBUF, SO_RCVBUF), buffer(32),
    below(8) ? room() : GIVEN(socklen_t, -1))
ROW(send, descriptor(), buffer(9), below(10), ONE_OF(0, MSG_NOSIGNAL))
ROW(sendto, descriptor(), buffer(9), below(10), 0,
    below(2) ? loopback(ON_HOST(listenerPort())) : 0, addressSize())

/* No violation follows either, since their success is unmodelled. */
CASE(getsockname) {
  struct sockaddr *Address = buffer(32);
  if (below(2))
    CALL(getsockname, descriptor(), Address, room());
  else
    CALL(getpeername, descriptor(), Address, room());
  allowAtypical();
}

CASE(listen) {
  int Socket = descriptor();
  /* It would bind any other to all addresses. */
  if (ON_HOST(optionOf(Socket, SO_DOMAIN) != AF_INET))
    CALL(listen, Socket, 8);
}

static void receiveFrom(int Socket) {
  size_t Size = below(8);
  int Flags = ONE_OF(0, 0, MSG_PEEK, MSG_DONTWAIT, MSG_TRUNC);
  char *Bytes = buffer(Size);
  if (wouldBlock(Socket))
    return;
  suggestBytes(Bytes, below(2) ? CALL(recv, Socket, Bytes, Size, Flags)
                               : CALL(recvfrom, Socket, Bytes, Size, Flags,
                                      (struct sockaddr *)ONE_OF(buffer(32), 0),
                                      room()));
}
CASE(recv) { receiveFrom(descriptor()); }

static int acceptFrom(int Socket) {
  struct sockaddr *Address = below(2) ? buffer(32) : 0;
  int Flags = ONE_OF(0, SOCK_CLOEXEC, SOCK_NONBLOCK, 1);
  ON_HOST(Flags != 1 && visit(Socket));
  return Flags ? CALL(accept4, Socket, Address, room(), Flags)
               : CALL(accept, Socket, Address, room());
}
CASE(accept) { acceptFrom(descriptor()); }

CASE(server) {
  int Server = CALL(socket, AF_INET, SOCK_STREAM, 0);
  CALL(setsockopt, Server, IPPROTO_TCP, TCP_NODELAY, NEW(int), sizeof(int));
  if (CALL(bind, Server, loopback(0), 16) || CALL(listen, Server, 8))
    return;
  int Peer = acceptFrom(Server);
  receiveFrom(Peer);
  CALL(close, Server);
}
